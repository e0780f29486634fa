import { create } from 'zustand';
import { StationClient } from '../../shared/client.ts';
import type { Unsubscribe } from '../../shared/emitter.ts';
import type { StationError } from '../../shared/errors.ts';
import type { ViewerMessage } from '../../shared/frames.ts';
import type { Channel, Link } from '../../shared/link.ts';
import type { OpenLink } from './links.ts';
import { keepToken, useToken } from './token.ts';

const RETRY_MS = 1000;
const HEARTBEAT_MS = 1000;
/** Counted in beats, not in time, so that a page which was itself held up does not blame the station. */
const SILENT_BEATS = 5;

interface Connection {
  /** Null unless the station is answering. */
  client: StationClient | null;
  frames: Link | null;
  /** Since when the station has been out of reach. Null while online and during the first try. */
  lostAt: number | null;
}

export const useConnection = create<Connection>(() => ({
  client: null,
  frames: null,
  lostAt: null,
}));

export function useOnline(): boolean {
  return useConnection(({ client }) => client !== null);
}

/** Keeps both channels open until the function returned is called. */
export function connect(open: OpenLink): Unsubscribe {
  const onLost = (): void =>
    useConnection.setState(({ lostAt }) => ({ client: null, lostAt: lostAt ?? Date.now() }));

  return keepOpen(open, 'calls', onLost, (link) => {
    const client = new StationClient(link);
    // An open link proves nothing: the station counts as there once it has answered.
    let alive = true;
    link.onClose(() => {
      alive = false;
    });
    watchHeartbeat(link, client, async () => {
      const { token } = useToken.getState();
      if (token !== null) await resume(client, token);
      if (!alive) return;
      useConnection.setState({ client, lostAt: null });
      const setFrames = (frames: Link | null): void => {
        if (frames && useToken.getState().token !== null) authorize(frames);
        useConnection.setState({ frames });
      };
      link.onClose(keepOpen(open, 'frames', () => setFrames(null), setFrames));
    });
  });
}

async function resume(client: StationClient, token: string): Promise<void> {
  await client.call('session.resume', { token }).catch(({ code }: StationError) => {
    if (code === 'unauthorized') keepToken(null, true);
  });
}

function authorize(frames: Link | null): void {
  const message: ViewerMessage = { op: 'authorize', token: useToken.getState().token };
  frames?.send(JSON.stringify(message));
}

useToken.subscribe(() => authorize(useConnection.getState().frames));

function keepOpen(
  open: OpenLink,
  channel: Channel,
  onLost: () => void,
  onOpen: (link: Link) => void,
): Unsubscribe {
  let stopped = false;
  let link: Link | null = null;
  let retry: ReturnType<typeof setTimeout> | undefined;

  const lose = (): void => {
    onLost();
    if (!stopped) retry = setTimeout(attempt, RETRY_MS);
  };
  const attempt = async (): Promise<void> => {
    link = await open(channel);
    if (stopped) return link?.close();
    if (!link) return lose();
    link.onClose(lose);
    onOpen(link);
  };

  void attempt();
  return () => {
    stopped = true;
    clearTimeout(retry);
    link?.close();
  };
}

function watchHeartbeat(link: Link, client: StationClient, onFirstAnswer: () => void): void {
  let unanswered = 0;
  let answered = false;
  const hear = (): void => {
    unanswered = 0;
    if (!answered) onFirstAnswer();
    answered = true;
  };
  const beat = (): void => {
    if (unanswered++ < SILENT_BEATS) client.ping().then(hear, link.close);
    else link.close();
  };
  const timer = setInterval(beat, HEARTBEAT_MS);
  link.onClose(() => clearInterval(timer));
  beat();
}
