import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** Where the station finds the camera that is behind the relay. */
export const RELAY_ADDRESS = '127.0.0.2';
const FAKE_ADDRESS = '127.0.0.1';
const CONTROL_PORT = 3956;

const COMMAND = { readRegister: 0x80, writeRegister: 0x82, readMemory: 0x84, writeMemory: 0x86 };
const REGISTER = { streamPort: 0xd00, triggerSource: 0x304, trigger: 0x30c };
/** The command and the value of each latch: GigE Vision's own, and that of coupled-camera.xml. */
const LATCHES = {
  registers: { hold: 0x944, value: 0x948 },
  features: { hold: 0x4f4, value: 0x4f8 },
};
const SOURCE = { line: 0, software: 1 };
const CONTENT = { leader: 1, trailer: 2 };
/** Where a packet's data begin, and in a leader its timestamp. */
const DATA_AT = 8;
const STAMP_AT = 12;

/** Milliseconds since 1970, as the fake camera counts them. */
const cameraNow = () => performance.timeOrigin + performance.now();

/**
 * Stands between the station and Aravis's fake camera, and gives that what a real one has: a scene,
 * a readout that takes time, a clock to latch, a trigger line, and faults.
 *
 * A frame goes to whichever port the station has open when its time has come, as from a camera that
 * finishes its frame after it has been stopped. That is the worst case for the station.
 */
export class CameraRelay {
  /** How long the next frame is held up. Frames keep their order, unless one is `late`. */
  delayMs = () => 0;
  /** Which of `LATCHES` the camera has, if any. */
  latch = null;
  /** What the latch adds to the truth. */
  latchErrorMs = 0;
  /** Without stamps, each frame's is 0. */
  stamps = true;
  /** A frame is stamped at the end of an exposure that is this long. */
  exposureMs = 0;
  /** Each frame is followed at once by the leader of the next. */
  leadsEarly = false;
  /** What befalls the next triggers or frames: `'swallow'`, `'lose'`, `'damage'`, `'behead'`, `{ late: ms }`. */
  faults = [];
  /** How many frames the camera has taken. */
  taken = 0;
  /** How many of them are still held up. */
  held = 0;

  #control = createSocket('udp4');
  #toCamera = createSocket('udp4');
  #streamIn = createSocket({ type: 'udp4', recvBufferSize: 2 ** 22 });
  #streamOut = createSocket('udp4');
  #station;
  #streamPort = 0;
  #asked = new Map();
  #latched = Buffer.alloc(8);
  #clockShiftMs = 0;
  #onLine = false;
  #scenes = [{ since: -Infinity, grey: 255 }];
  #packets = [];
  #queue = Promise.resolve();
  #ledWith;
  #isClosed = false;

  async start() {
    this.#control.on('message', (packet, from) => this.#onCommand(packet, from));
    this.#toCamera.on('message', (packet) => this.#onAnswer(packet));
    this.#streamIn.on('message', (packet) => this.#onStream(packet));
    const bound = [
      this.#control.bind(CONTROL_PORT, RELAY_ADDRESS),
      this.#toCamera.bind(0, FAKE_ADDRESS),
      this.#streamIn.bind(0, FAKE_ADDRESS),
      this.#streamOut.bind(0, RELAY_ADDRESS),
    ];
    await Promise.all(bound.map((socket) => once(socket, 'listening')));
  }

  async close() {
    this.#isClosed = true;
    const sockets = [this.#control, this.#toCamera, this.#streamIn, this.#streamOut];
    await Promise.all(sockets.map((socket) => once(socket.close(), 'close')));
  }

  /** Puts a part in front of the camera: what is exposed from now on has this grey level. */
  show(grey) {
    this.#scenes = [...this.#scenes.slice(-500), { since: cameraNow(), grey }];
  }

  /** Sets the camera's clock back to 0. */
  resetClock() {
    this.#clockShiftMs = -cameraNow();
  }

  /** A light barrier on the camera's trigger line. */
  pulse() {
    if (!this.#onLine) return;
    this.#write(REGISTER.triggerSource, SOURCE.software);
    this.#write(REGISTER.trigger, 1);
  }

  /** With the id 0, which the station never uses, so that the answer goes nowhere. */
  #write(address, value) {
    const packet = Buffer.alloc(DATA_AT + 8);
    packet.set([0x42, 1, 0, COMMAND.writeRegister, 0, 8]);
    packet.writeUInt32BE(address, DATA_AT);
    packet.writeUInt32BE(value, DATA_AT + 4);
    this.#toCamera.send(packet, CONTROL_PORT, FAKE_ADDRESS);
  }

  #onCommand(packet, from) {
    const command = packet.readUInt16BE(2);
    const address = packet.length >= DATA_AT + 4 ? packet.readUInt32BE(DATA_AT) : null;
    if (command === COMMAND.writeRegister || command === COMMAND.writeMemory) {
      const value = this.#written(address, packet.readUInt32BE(DATA_AT + 4));
      packet.writeUInt32BE(value, DATA_AT + 4);
    }
    this.#asked.set(packet.readUInt16BE(6), { command, address, from });
    this.#toCamera.send(packet, CONTROL_PORT, FAKE_ADDRESS);
  }

  /** Returns what the fake gets in place of the value. */
  #written(address, value) {
    if (address === REGISTER.streamPort) {
      this.#streamPort = value;
      this.#ledWith = undefined;
      return value && this.#streamIn.address().port;
    }
    if (address === REGISTER.triggerSource) {
      // The fake has no lines, so it is kept on its software trigger.
      this.#onLine = value === SOURCE.line;
      return SOURCE.software;
    }
    if (address === REGISTER.trigger && this.faults[0] === 'swallow') {
      this.faults.shift();
      return 0;
    }
    if (address === LATCHES[this.latch]?.hold) {
      this.#latched.writeBigUInt64BE(this.#ticksAt(cameraNow() + this.latchErrorMs));
    }
    return value;
  }

  #onAnswer(packet) {
    const asked = this.#asked.get(packet.readUInt16BE(6));
    if (!asked) return;
    const { command, address, from } = asked;
    const valueAt = { [COMMAND.readRegister]: DATA_AT, [COMMAND.readMemory]: DATA_AT + 4 }[command];
    const withinLatch = address - LATCHES[this.latch]?.value;
    if (valueAt && [0, 4].includes(withinLatch)) this.#latched.copy(packet, valueAt, withinLatch);
    if (valueAt && address === REGISTER.triggerSource) {
      this.#onLine ||= packet.readUInt32BE(valueAt) === SOURCE.line;
      if (this.#onLine) packet.writeUInt32BE(SOURCE.line, valueAt);
    }
    this.#station = from.address;
    this.#control.send(packet, from.port, from.address);
  }

  #ticksAt(time) {
    return BigInt(Math.max(1, Math.round((time + this.#clockShiftMs) * 1000))) * 1000n;
  }

  #onStream(packet) {
    const content = packet[4] & 0x0f;
    if (content === CONTENT.leader) this.#packets = [];
    this.#packets.push(packet);
    if (content === CONTENT.trailer) this.#onFrame(this.#packets);
  }

  #onFrame(packets) {
    const [leader] = packets;
    const stampedAt = Number(leader.readBigUInt64BE(STAMP_AT)) / 1e6;
    const { grey } = this.#scenes.findLast(({ since }) => since <= stampedAt - this.exposureMs);
    for (const packet of packets.slice(1, -1)) packet.fill(grey, DATA_AT);
    leader.writeBigUInt64BE(this.stamps ? this.#ticksAt(stampedAt) : 0n, STAMP_AT);
    this.taken++;

    const fault = this.faults[0] === 'swallow' ? undefined : this.faults.shift();
    if (fault === 'lose') return;
    const left = { damage: packets.toSpliced(1, 1), behead: packets.slice(1) }[fault] ?? packets;
    const due = new Promise((resolve) => setTimeout(resolve, fault?.late ?? this.delayMs()));
    this.held++;
    const sent = Promise.all([due, !fault?.late && this.#queue]).then(() => {
      this.held--;
      this.#sendFrame(left, leader);
    });
    if (!fault?.late) this.#queue = sent;
  }

  #sendFrame(packets, leader) {
    const id = leader.readUInt16BE(2);
    for (const packet of packets) if (packet !== leader || this.#ledWith !== id) this.#send(packet);
    if (!this.leadsEarly) return;
    const next = Buffer.from(leader);
    this.#ledWith = (id % 0xffff) + 1;
    next.writeUInt16BE(this.#ledWith, 2);
    this.#send(next);
  }

  #send(packet) {
    if (this.#isClosed || !this.#streamPort) return;
    this.#streamOut.send(packet, this.#streamPort, this.#station);
  }
}
