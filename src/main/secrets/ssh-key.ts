import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { pemOf, rawKey } from './x25519.ts';

const TYPE = 'ssh-ed25519';

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** SSH's strings: each has its length in front. */
function strings(...parts: (string | Buffer)[]): Buffer {
  return Buffer.concat(
    parts.flatMap((part) => [uint32(Buffer.byteLength(part)), Buffer.from(part)]),
  );
}

/** An Ed25519 pair with no passphrase. OpenSSH 9.2 reads only its own private format for these. */
export function newSshKey(comment = ''): { publicLine: string; openssh: string; pkcs8: string } {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const point = rawKey(publicKey);
  const blob = strings(TYPE, point);
  const check = randomBytes(4);
  const secret = Buffer.concat([rawKey(privateKey), point]);
  const section = Buffer.concat([check, check, blob, strings(secret, comment)]);
  const padding = Buffer.from([1, 2, 3, 4, 5, 6, 7]).subarray(0, (8 - (section.length % 8)) % 8);
  const file = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    strings('none', 'none', ''),
    uint32(1),
    strings(blob, Buffer.concat([section, padding])),
  ]);
  const lines = file.toString('base64').replaceAll(/.{1,70}/g, '$&\n');
  return {
    publicLine: `${`${TYPE} ${blob.toString('base64')} ${comment}`.trimEnd()}\n`,
    openssh: `-----BEGIN OPENSSH PRIVATE KEY-----\n${lines}-----END OPENSSH PRIVATE KEY-----\n`,
    pkcs8: pemOf(privateKey),
  };
}
