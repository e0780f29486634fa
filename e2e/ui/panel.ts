import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { test as base, expect } from '../station.ts';

export { expect };

/** A page, in the words of the person in front of it. */
export class Panel {
  page: Page;
  url: string;

  constructor(page, url) {
    this.page = page;
    this.url = url;
  }

  open(screen = 'run') {
    return this.page.goto(`${this.url}/#/${screen}`);
  }

  goTo(screen) {
    return this.page.getByRole('navigation').getByRole('link', { name: screen }).click();
  }

  get bar() {
    return this.page.getByRole('banner');
  }

  get recipe() {
    return this.bar.locator('[aria-haspopup="dialog"]');
  }

  get dialog() {
    return this.page.getByRole('dialog').or(this.page.getByRole('alertdialog'));
  }

  button(name, within: Page | Locator = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  field(name) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  camera(name) {
    return this.page.getByRole('region', { name, exact: true });
  }

  image(name) {
    return this.page.getByRole('img', { name: `Image of ${name}` });
  }

  async enter(name, text) {
    await this.field(name).fill(text);
    await this.field(name).press('Enter');
  }

  /** `of` is `device`, `recipe`, `tool` or `alarm`. */
  async menu(of, entry) {
    await this.button(`More for this ${of}`).click();
    await this.page.getByRole('menuitem', { name: entry }).click();
  }

  /** Presses a button that opens the system's dialog, and picks a file there. */
  async chooseFile(button, file) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button(button).click();
    await (await chooser).setFiles(file);
  }

  /** Presses a button of the dialog, and returns the path of the file that it saves. */
  async save(button, folder, within: Page | Locator = this.dialog) {
    const saving = this.page.waitForEvent('download');
    await this.button(button, within).click();
    const path = join(folder, (await saving).suggestedFilename());
    await (await saving).saveAs(path);
    return path;
  }

  async signIn(name, password) {
    await this.field('Name').fill(name);
    await this.page.getByLabel('Password', { exact: true }).fill(password);
    await this.page.keyboard.press('Enter');
  }

  /** Exactly two taps. */
  async pickRecipe(title) {
    await this.recipe.click();
    await this.dialog.getByRole('option', { name: title }).click();
  }
}

export const test = base.extend<{ panel: Panel }>({
  // Any test fails if a page of its own throws or breaks the content policy.
  context: async ({ context }, use) => {
    const faults = [];
    context.on('weberror', (fault) => faults.push(fault.error().stack));
    await context.exposeFunction('reportViolation', (text) => faults.push(text));
    await context.addInitScript(() => {
      document.addEventListener('securitypolicyviolation', (event) =>
        window.reportViolation(`${event.violatedDirective} blocked ${event.blockedURI}`),
      );
    });
    await use(context);
    expect(faults).toEqual([]);
  },
  panel: ({ page, station }, use) => use(new Panel(page, station.url)),
});

/** The first device of a recipe as the station has it, with its draft and committed params. */
export async function storedDevice(station, recipeId) {
  const { devices, committedDevices } = await station.api('GET', `/recipes/${recipeId}`);
  return { ...devices[0], committed: committedDevices[0]?.params };
}

export async function setParams(station, recipeId, params) {
  const { id } = await storedDevice(station, recipeId);
  const changes = Object.entries(params).map(([key, value]) => ({ path: [key], value }));
  await station.api('PATCH', `/devices/${id}`, { changes });
}
