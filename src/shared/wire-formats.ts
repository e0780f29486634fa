export type BayerPhase = 'GR' | 'RG' | 'GB' | 'BG';

/** How a camera sends pixels, by GenICam's pixel format naming convention. */
export interface WireFormat {
  name: string;
  /** Bits 16 to 23 of it are the bits that a pixel takes on the link. */
  code: number;
  /** Of one sample. */
  bits: 8 | 10 | 12 | 14 | 16;
  /** `p` is a bit stream, lowest bit first. `Packed` is GigE Vision's two pixels in three bytes. */
  packing: '' | 'p' | 'Packed';
  layout: 'Mono' | BayerPhase | 'RGB' | 'BGR' | 'UYVY' | 'YUYV';
}

type Depth = [WireFormat['bits'], WireFormat['packing']];

function mono([bits, packing]: Depth, code: number): WireFormat {
  return { name: `Mono${bits}${packing}`, code, bits, packing, layout: 'Mono' };
}

/** The codes of the phases GR, RG, GB and BG lie these steps above `base`. */
function bayer([bits, packing]: Depth, base: number, steps = [0, 1, 2, 3]): WireFormat[] {
  return (['GR', 'RG', 'GB', 'BG'] as const).map((layout, index) => {
    const code = base + (steps[index] as number);
    return { name: `Bayer${layout}${bits}${packing}`, code, bits, packing, layout };
  });
}

function colour(name: string, layout: WireFormat['layout'], code: number): WireFormat {
  return { name, code, bits: 8, packing: '', layout };
}

const formats: WireFormat[] = [
  mono([8, ''], 0x0108_0001),
  mono([10, ''], 0x0110_0003),
  mono([12, ''], 0x0110_0005),
  mono([14, ''], 0x0110_0025),
  mono([16, ''], 0x0110_0007),
  mono([10, 'p'], 0x010a_0046),
  mono([12, 'p'], 0x010c_0047),
  mono([10, 'Packed'], 0x010c_0004),
  mono([12, 'Packed'], 0x010c_0006),
  ...bayer([8, ''], 0x0108_0008),
  ...bayer([10, ''], 0x0110_000c),
  ...bayer([12, ''], 0x0110_0010),
  ...bayer([16, ''], 0x0110_002e),
  ...bayer([10, 'p'], 0x010a_0052, [4, 6, 2, 0]),
  ...bayer([12, 'p'], 0x010c_0053, [4, 6, 2, 0]),
  ...bayer([10, 'Packed'], 0x010c_0026),
  ...bayer([12, 'Packed'], 0x010c_002a),
  colour('RGB8', 'RGB', 0x0218_0014),
  colour('BGR8', 'BGR', 0x0218_0015),
  colour('YUV422_8_UYVY', 'UYVY', 0x0210_001f),
  colour('YUV422_8', 'YUYV', 0x0210_0032),
  colour('YCbCr422_8', 'YUYV', 0x0210_003b),
  colour('YCbCr422_8_CbYCrY', 'UYVY', 0x0210_0043),
];

/** What older cameras call the same formats. */
const LEGACY_NAMES: Record<string, string> = {
  RGB8Packed: 'RGB8',
  BGR8Packed: 'BGR8',
  YUV422Packed: 'YUV422_8_UYVY',
  YUV422_YUYV_Packed: 'YUV422_8',
};

export function findWireFormat(nameOrCode: string | number): WireFormat | undefined {
  const wanted = LEGACY_NAMES[nameOrCode] ?? nameOrCode;
  return formats.find(({ name, code }) => name === wanted || code === wanted);
}

/** The name of a pixel format that Sightline can decode, by its code in GenICam's naming convention. */
export function wireFormatName(code: number): string | undefined {
  return findWireFormat(code)?.name;
}

export function bitsPerPixel({ code }: WireFormat): number {
  return (code >> 16) & 0xff;
}
