import { unescape as decodeLeniently } from 'node:querystring';
import { DigestChallenge, type Login } from './digest.ts';

/** The login in a camera's URL, which goes to that URL's own origin only. */
export class SignIn {
  readonly #origin: string;
  readonly #login: Login | undefined;
  #challenge: DigestChallenge | undefined;

  constructor(url: string) {
    const { origin, username, password } = new URL(url);
    this.#origin = origin;
    if (username || password)
      this.#login = { user: decodeLeniently(username), password: decodeLeniently(password) };
  }

  /** Basic until the camera has asked for Digest, since many a camera never asks. */
  headersFor({ origin, pathname, search }: URL): { authorization?: string } {
    const login = origin === this.#origin && this.#login;
    if (!login) return {};
    if (this.#challenge) return { authorization: this.#challenge.answer(login, pathname + search) };
    const secret = Buffer.from(`${login.user}:${login.password}`);
    return { authorization: `Basic ${secret.toString('base64')}` };
  }

  /** Takes note of a refusal's `WWW-Authenticate`. True if the request is worth making again. */
  learn({ origin }: URL, header: string): boolean {
    const challenge = origin === this.#origin && this.#login && DigestChallenge.in(header);
    if (!challenge) return false;
    this.#challenge = challenge;
    return true;
  }
}
