// GenICam descriptions for Aravis's fake camera, made from coupled-camera.xml.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { COUPLED } from './fake-camera.ts';

/** The fake has plain memory from here on, which starts as zeros. */
const FREE_ADDRESS = 0x2000;

export function register(name, place) {
  return `<IntReg Name="${name}"><Address>${FREE_ADDRESS + 4 * place}</Address><Length>4</Length><AccessMode>RW</AccessMode><pPort>Device</pPort><Sign>Unsigned</Sign><Endianess>BigEndian</Endianess></IntReg>`;
}

/** It starts at its first entry. */
export function enumeration(name, entries, place, more = '') {
  const listed = entries.map(
    (entry, value) => `<EnumEntry Name="${entry}"><Value>${value}</Value></EnumEntry>`,
  );
  return `<Enumeration Name="${name}">${listed.join('')}<pValue>${name}Reg</pValue>${more}</Enumeration>${register(`${name}Reg`, place)}`;
}

export function boolean(name, place) {
  return `<Boolean Name="${name}"><pValue>${name}Reg</pValue></Boolean>${register(`${name}Reg`, place)}`;
}

/** Each of `nodes` is the XML of a feature, which takes the place of one with its name. */
export function describeCamera(nodes, without = []) {
  const names = nodes.map((node) => /Name="(\w+)"/.exec(node)[1]);
  const others = readFileSync(COUPLED, 'utf8').replaceAll(/(?<=Name="|<pFeature>)\w+/g, (name) =>
    names.includes(name) || without.includes(name) ? `Old${name}` : name,
  );
  const members = names.map((name) => `<pFeature>${name}</pFeature>`).join('');
  return others
    .replace('<Category Name="Root">', '$&<pFeature>More</pFeature>')
    .replace(
      '<Port ',
      () => `<Category Name="More">${members}</Category>${nodes.join('\n')}<Port `,
    );
}

/** As many features as a large camera has, of each type, and every 50th behind a selector of eight. */
export function largeDescription(count = 2000) {
  const entries = ['A', 'B', 'C', 'D', 'E', 'F', 'G', 'H'];
  const about = (at) =>
    `<ToolTip>Sets the value ${at}.</ToolTip><Description>Sets the value ${at}, which is one of many.</Description><Visibility>Expert</Visibility>`;
  const number = (type) => (name, at) =>
    `<${type} Name="${name}">${about(at)}<pValue>${name}Reg</pValue><Min>0</Min><Max>100</Max></${type}>${register(`${name}Reg`, at)}`;
  const kinds = [
    number('Integer'),
    number('Float'),
    (name, at) => enumeration(name, entries, at, about(at)),
    boolean,
  ];
  return describeCamera(
    Array.from({ length: count }, (_, at) =>
      at % 50 === 0
        ? enumeration(`Value${at}Selector`, entries, at, `<pSelected>Value${at + 1}</pSelected>`)
        : kinds[at % kinds.length](`Value${at}`, at),
    ),
  );
}

/** A file for the fake camera to start with. It reads that once. */
export function descriptionFile(xml) {
  const folder = mkdtempSync(join(tmpdir(), 'sightline-description-'));
  const path = join(folder, 'camera.xml');
  writeFileSync(path, xml);
  return { path, [Symbol.dispose]: () => rmSync(folder, { recursive: true }) };
}
