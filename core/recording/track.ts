import { payloadBytes } from './weight.js';

const CHUNK_RECORDS = 1024;
const FIRST_RECORDS = 4;

interface Chunk<Payload> {
  data: Float64Array;
  payloads?: Payload[];
  /** A snapshot holds this chunk too, so its buffer may not be used again. */
  shared: boolean;
  /** Its size with the payloads, once it is full. */
  bytes?: number;
}

/** The limit that all tracks of a chip share. */
export interface TrackBudget {
  /** Called before a track starts a further chunk. May return a buffer of that length to use again. */
  makeRoom(track: Track<unknown>, length: number): Float64Array | undefined;
}

/** A track's length at some moment, with or without the records up to there. */
export interface TrackMark<Payload = unknown> {
  track: Track<Payload>;
  count: number;
  dropped: number;
  lostUntil: number;
  chunks: Chunk<Payload>[];
}

/**
 * Records in order of time, each a time and a fixed set of numbers, and optionally one immutable object.
 * Several records may have the same time; the last of them holds from then on.
 */
export class Track<Payload = undefined> {
  /** The buffer that `append` has just made room in. */
  data: Float64Array;
  /** The size of the full chunks, which are the ones that can be dropped. */
  spareBytes = NaN;
  /**
   * Nothing reads its past, so it keeps only its latest records and leaves the room to the others.
   * Not state: it is set while the chip is built.
   */
  isBrief = false;
  private readonly width: number;
  private chunks: Chunk<Payload>[];
  private used = 0;
  private dropped = 0;
  private lostUntil = NaN;

  constructor(
    readonly name: string,
    readonly fields: readonly string[],
    private readonly budget: TrackBudget,
    private readonly present: { readonly now: number },
  ) {
    // They begin as NaN so that they are stored as fractions from the start; see docs/performance.md.
    this.lostUntil = this.spareBytes = 0;
    this.width = fields.length + 1;
    this.data = new Float64Array(FIRST_RECORDS * this.width);
    this.chunks = [{ data: this.data, shared: false }];
  }

  /** Starts a record of the present and returns where in `data` its first field goes. Read `data` after the call. */
  append(): number {
    if (this.used === this.data.length) this.grow();
    const at = this.used;
    this.data[at] = this.present.now;
    this.used = at + this.width;
    return at + 1;
  }

  /** The same for an earlier time. */
  appendAt(time: number): number {
    const at = this.append();
    this.data[at - 1] = time;
    return at;
  }

  /** Adds a record to a track with one field. */
  push(value: number): void {
    if (this.used === this.data.length) this.grow();
    const { data, used } = this;
    data[used + 1] = value;
    data[used] = this.present.now;
    this.used = used + 2;
  }

  /** Gives the newest record its object. */
  attach(payload: Payload): void {
    const { width } = this;
    const chunk = this.chunks[this.chunks.length - 1];
    chunk.payloads ??= new Array<Payload>(this.data.length / width);
    chunk.payloads[(width === 1 ? this.used : this.used / width) - 1] = payload;
  }

  /** The number of records that are kept; they are indexed from 0. */
  get length(): number {
    return (this.chunks.length - 1) * CHUNK_RECORDS + this.used / this.width;
  }

  /** The number of records that were ever made. */
  get count(): number {
    return this.dropped + this.length;
  }

  /** The time from which the track is whole: 0 until its start has been dropped. */
  get start(): number {
    return this.lostUntil;
  }

  time(index: number): number {
    return this.field(index, -1);
  }

  field(index: number, field = 0): number {
    const chunk = this.chunks[Math.floor(index / CHUNK_RECORDS)];
    return chunk.data[(index % CHUNK_RECORDS) * this.width + field + 1];
  }

  payload(index: number): Payload | undefined {
    return this.chunks[Math.floor(index / CHUNK_RECORDS)].payloads?.[index % CHUNK_RECORDS];
  }

  /** The last record at or before `time`, or -1. */
  indexAt(time: number): number {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.time(middle) <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** Forgets the oldest chunk and returns its buffer if nobody else holds it. */
  dropOldest(): Float64Array | undefined {
    const oldest = this.chunks[0];
    this.chunks.shift();
    this.dropped += CHUNK_RECORDS;
    this.spareBytes -= oldest.bytes ?? 0;
    this.lostUntil = this.time(0);
    return oldest.shared ? undefined : oldest.data;
  }

  /** Without the past, a mark holds only the newest record and relies on the track for the others. */
  mark(withPast: boolean): TrackMark<Payload> {
    const last = this.chunks[this.chunks.length - 1];
    const from = withPast ? 0 : Math.max(0, this.used - this.width);
    const tail = {
      data: last.data.slice(from, this.used),
      payloads: last.payloads?.slice(from / this.width, this.used / this.width),
      shared: true,
    };
    const full = withPast ? this.chunks.slice(0, -1) : [];
    for (const chunk of full) chunk.shared = true;
    const { count } = this;
    const whole = withPast || count <= 1;
    return {
      track: this,
      count,
      dropped: whole ? this.dropped : count - 1,
      lostUntil: whole ? this.lostUntil : tail.data[0],
      chunks: [...full, tail],
    };
  }

  /** Takes the records that the mark holds. */
  load(mark: TrackMark<Payload>): void {
    this.chunks = [...mark.chunks];
    this.dropped = mark.dropped;
    this.lostUntil = mark.lostUntil;
    this.reopen(mark.count - mark.dropped);
  }

  /** Forgets what came after a mark of this track's own past. */
  rewind(mark: TrackMark<Payload>): void {
    if (mark.count > this.dropped) this.reopen(mark.count - this.dropped);
    else this.load(mark);
  }

  /** Cuts the track to `length` records and gives it a last chunk of its own to write to. */
  private reopen(length: number): void {
    const full = Math.max(0, Math.ceil(length / CHUNK_RECORDS) - 1);
    const records = length - full * CHUNK_RECORDS;
    const last = this.chunks[full];
    this.used = records * this.width;
    this.data = new Float64Array(Math.max(records, FIRST_RECORDS) * this.width);
    this.data.set(last.data.subarray(0, this.used));
    this.chunks.length = full;
    this.spareBytes = this.chunks.reduce((total, { bytes = 0 }) => total + bytes, 0);
    this.chunks.push({ data: this.data, payloads: last.payloads?.slice(0, records), shared: false });
  }

  private grow(): void {
    const full = CHUNK_RECORDS * this.width;
    if (this.data.length < full) {
      const larger = new Float64Array(Math.min(full, this.data.length * 2));
      larger.set(this.data);
      this.data = this.chunks[this.chunks.length - 1].data = larger;
      return;
    }
    const spare = this.isBrief && this.spareBytes > 0 ? this.dropOldest() : this.budget.makeRoom(this, full);
    this.data = spare ?? new Float64Array(full);
    this.close(this.chunks[this.chunks.length - 1]);
    this.chunks.push({ data: this.data, shared: false });
    this.used = 0;
  }

  private close(chunk: Chunk<Payload>): void {
    chunk.bytes = chunk.data.byteLength + (chunk.payloads ? payloadBytes(chunk.payloads) : 0);
    this.spareBytes += chunk.bytes;
  }
}
