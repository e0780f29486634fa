/* Fonts of ink-jet printers. A glyph is its columns from the left, the top dot in the lowest bit. */

const glyphsOf = (table) =>
  Object.fromEntries(
    table
      .trim()
      .split(/\s+/)
      .map((entry) => [entry[0], [...Buffer.from(entry.slice(2), 'hex')]]),
  );

const plain = glyphsOf(`
  0=3e4141413e 1=00427f4000 2=4261514946 3=2141454b31 4=1814127f10 5=2745454539 6=3c4a494930
  7=0171090503 8=3649494936 9=064949291e A=7e1111117e B=7f49494936 C=3e41414122 D=7f4141221c
  E=7f49494941 F=7f09090901 G=3e4149497a H=7f0808087f K=7f08142241 L=7f40404040 M=7f020c027f
  N=7f0408107f O=3e4141413e P=7f09090906 R=7f09192946 S=4649494931 T=01017f0101 U=3f4040403f
  V=1f2040201f X=6314081463 Y=0708700807 Z=6151494543 .=0060600000 :=0036360000 /=2010080402
  -=0808080808`);

const round = {
  ...plain,
  ...glyphsOf(`
    2=6251494946 3=2241494936 5=2f49494931 6=3e49494932 7=0101790503 9=264949493e A=7c1211127c
    D=7f4141413e S=2649494932 .=0000400000 :=0000140000 -=0008080800`),
};

/** Nine rows, by printing the third and the fifth twice. */
function taller(column) {
  const rows = [0, 1, 2, 2, 3, 4, 4, 5, 6];
  return rows.reduce((dots, from, row) => dots | (((column >> from) & 1) << row), 0);
}

const tall = {
  ...Object.fromEntries(Object.entries(round).map(([name, glyph]) => [name, glyph.map(taller)])),
  '/': [0x180, 0x40, 0x38, 0x04, 0x03],
  ':': [0, 0, 0x44, 0, 0],
};

/** `strikes` is how often each column is printed, half a pitch apart. */
export const FONTS = {
  plain: { glyphs: plain, rows: 7, strikes: 1 },
  round: { glyphs: round, rows: 7, strikes: 1 },
  slashed: { glyphs: { ...plain, ...glyphsOf('0=3e5149453e') }, rows: 7, strikes: 1 },
  bold: { glyphs: round, rows: 7, strikes: 2 },
  tall: { glyphs: tall, rows: 9, strikes: 1 },
};
