const PIECE = 2 ** 20;

/** `call` makes a call by its name. Returns the upload's id. */
export async function upload(call, content, name = 'stick.slrecipe') {
  const bytes = Buffer.from(content);
  const { id } = await call('transfers.begin', { name, size: bytes.length });
  for (let offset = 0; offset < bytes.length; offset += PIECE) {
    await call('transfers.write', {
      id,
      offset,
      data: bytes.toString('base64', offset, offset + PIECE),
    });
  }
  return id;
}

export async function downloaded(call, { id, size }) {
  const pieces = [];
  for (let offset = 0; offset < size; offset += PIECE) {
    pieces.push(Buffer.from(await call('transfers.read', { id, offset }), 'base64'));
  }
  await call('transfers.end', { id });
  return Buffer.concat(pieces);
}
