import { on } from 'node:events';
import type { WebSocket } from 'ws';
import { reasonOf, StationError } from '../../sdk.ts';
import type { RawRequest, RawRoute } from '../../unstable.ts';
import type { Parts } from './parts.ts';

type Messages = AsyncIterator<[data: Buffer, isBinary: boolean], undefined>;

const STRATEGIES = new Map([
  ['"Duplicate"', { recipes: 'keep-both', variables: 'ours' } as const],
  ['"Replace"', { recipes: 'replace', variables: 'theirs' } as const],
]);

async function next(messages: Messages): Promise<[data: Buffer, isBinary: boolean]> {
  const { value } = await messages.next();
  if (value) return value;
  throw new StationError('aborted', 'The client has gone.');
}

async function nextBinary(messages: Messages): Promise<Buffer> {
  const [data, isBinary] = await next(messages);
  if (isBinary) return data;
  throw new Error('Only binary messages may be sent during the upload.');
}

async function negotiate(
  { call }: RawRequest,
  upload: string,
  socket: WebSocket,
  messages: Messages,
): Promise<void> {
  const { recipes, variables, basis } = await call('imports.preview', { upload }).catch(
    (error: StationError) => {
      throw /^(invalid_input|parse_failed)$/.test(error.code)
        ? new Error(`Invalid format: ${error.message}`)
        : error;
    },
  );
  const invalid = recipes
    .flatMap(({ problems }) => problems)
    .find(({ kind }) => kind === 'invalid');
  if (invalid) throw new Error(invalid.message);
  const taken = recipes.filter(({ ours }) => ours).map(({ id }) => id);
  const differing = variables.filter(({ ours }) => ours !== null);
  const report = [
    taken,
    differing.map(({ name, ours, theirs }) => ({ name, existing: ours, imported: theirs })),
  ];

  let strategy = taken.length + differing.length === 0 ? STRATEGIES.get('"Duplicate"') : undefined;
  for (let answer = '"Unspecified"'; !strategy; strategy = STRATEGIES.get(answer)) {
    if (answer === '"Unspecified"') socket.send(JSON.stringify({ Conflicts: report }));
    answer = String((await next(messages))[0]).trim();
  }
  const chosen = strategy;
  await call('imports.apply', {
    upload,
    basis,
    recipes: taken.map((id) => ({ id, choice: chosen.recipes })),
    variables: differing.map(({ name }) => ({ name, choice: chosen.variables })),
  });
}

async function serve(request: RawRequest, socket: WebSocket, { transfers }: Parts): Promise<void> {
  // The socket is paused while pieces wait for the disk.
  const messages = on(socket, 'message', {
    close: ['close'],
    highWaterMark: 2,
  }) as unknown as Messages;
  let upload = '';
  try {
    const head = await nextBinary(messages);
    if (head.length < 8) return socket.terminate();
    const size = Number(head.readBigUInt64LE());
    upload = await transfers.begin('upload.pilatusrecipe', size);
    for (let received = 0; received < size; ) {
      const piece = await nextBinary(messages);
      await transfers.write(upload, received, piece);
      received += piece.length;
    }
    await negotiate(request, upload, socket, messages);
    socket.send('"Success"');
  } catch (error) {
    socket.send(JSON.stringify({ Error: reasonOf(error) }));
  } finally {
    await messages.return?.();
    socket.resume();
    socket.close();
    await transfers.end(upload);
  }
}

export function importSocket(parts: Parts): RawRoute[] {
  return [
    {
      socket: '/api/recipe/import',
      role: 'technician',
      accept: (request) => (socket) => void serve(request, socket, parts),
    },
  ];
}
