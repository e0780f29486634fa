import { DataType, type IAddressSpace, type NodeId, Variant, VariantArrayType } from 'node-opcua';

const KINDS: Record<string, DataType> = {
  boolean: DataType.Boolean,
  number: DataType.Double,
  string: DataType.String,
};
const EMPTY: Partial<Record<DataType, unknown>> = {
  [DataType.Boolean]: false,
  [DataType.String]: '',
  [DataType.DateTime]: new Date(0),
};

function variantOf(value: unknown): Variant {
  return Array.isArray(value)
    ? new Variant({
        dataType: DataType.Double,
        arrayType: VariantArrayType.Array,
        value: value.map((item) => item ?? Number.NaN),
      })
    : new Variant({ dataType: KINDS[typeof value] ?? DataType.Null, value });
}

/** Times come as text, and a result's content as plain values. */
function revived(structure: unknown): Record<string, unknown> {
  const entries = Object.entries(structure ?? {}).map(([key, value]): [string, unknown] => {
    if (key === 'resultContent') return [key, value.map(variantOf)];
    if (key.endsWith('Time')) return [key, new Date(value)];
    return [key, typeof value === 'object' && value !== null ? revived(value) : value];
  });
  return Object.fromEntries(entries);
}

/** A plain value as the type that the nodeset declares for it. One that is left out is empty. */
export function encode(
  space: IAddressSpace,
  declared: { dataType: NodeId; valueRank: number },
  value: unknown,
): Variant {
  const basic = space.findCorrespondingBasicDataType(declared.dataType);
  const isList = declared.valueRank > 0;
  const dataType = basic === DataType.Null && isList ? DataType.Variant : basic;
  const one = (item: unknown): unknown => {
    if (dataType === DataType.ExtensionObject)
      return space.constructExtensionObject(declared.dataType, revived(item));
    if (dataType === DataType.Variant) return variantOf(item);
    if (item === undefined) return EMPTY[dataType] ?? 0;
    return dataType === DataType.DateTime ? new Date(String(item)) : item;
  };
  return isList
    ? new Variant({
        dataType,
        arrayType: VariantArrayType.Array,
        value: ((value ?? []) as unknown[]).map(one),
      })
    : new Variant({ dataType, value: one(value) });
}

/** Of an id's structure, only the id counts. */
export function decode({ dataType, value }: Variant): unknown {
  if (dataType === DataType.Variant && Array.isArray(value)) return value.map(decode);
  if (dataType === DataType.String && Array.isArray(value)) return value;
  if (dataType === DataType.ExtensionObject) return String(value?.id ?? '').trim();
  return ['string', 'number', 'boolean'].includes(typeof value) ? value : null;
}
