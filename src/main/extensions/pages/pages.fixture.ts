import { writeFiles } from '../../../../test/files.ts';
import { startStation } from '../../../../test/station.ts';
import pages from './index.ts';

export const toml = (template, values = '') => `template_name = "${template}"\n[values]\n${values}`;

/** A station with these files in its data folder. */
export async function startPages(files = {}, { extensions = [], ...options } = {}) {
  const station = await startStation({ extensions: [pages, ...extensions], ...options });
  const save = (more) => writeFiles(station.dataFolder, more);
  const call = (name, input = {}) => station.client.call(name, input);
  const html = async (name, lang) => (await call('pages.get', { name, lang })).html;
  save(files);
  let count = 0;
  return {
    ...station,
    save,
    call,
    html,
    /** Renders a template of its own, `t1.html` and so on. */
    render(template, values, lang) {
      const name = `t${++count}`;
      save({
        [`templates/${name}.html`]: template,
        [`pages/${name}.tpl.toml`]: toml(name, values),
      });
      return html(name, lang);
    },
  };
}
