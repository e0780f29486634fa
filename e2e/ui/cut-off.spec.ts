import { cutOff } from './cut-off.ts';
import { expect, test } from './panel.ts';

test('the check for cut-off text finds a word that any box around it hides', async ({ page }) => {
  await page.setContent(`
    <style>div { width: 100px; overflow: hidden; font: 30px sans-serif; white-space: nowrap }</style>
    <div style="display: flex; justify-content: center"><strong>SCHLECHT</strong></div>
    <div style="height: 40px">One<br>Two</div>
    <div>Gut</div>
    <div class="clipped">A name of any length</div>
    <div><p style="overflow: auto">One can scroll to this</p></div>`);
  expect(await page.evaluate(cutOff)).toEqual(['SCHLECHT', 'Two']);
});
