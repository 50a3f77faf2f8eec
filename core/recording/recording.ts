import { Track, type TrackBudget, type TrackMark } from './track.js';

export const RECORDING_BYTES = 64 * 2 ** 20;
/** Of each size. */
const MOST_SPARES = 32;

export interface RecordingMark {
  withPast: boolean;
  tracks: TrackMark[];
}

/**
 * Everything that a chip has done, within a limit. When the limit is reached the largest track loses its
 * oldest records, so a busy signal never pushes a quiet one out.
 */
export class Recording implements TrackBudget {
  private tracks: Track<unknown>[] = [];
  /** The tracks that have filled a chunk. Not state: one that has shrunk again only counts for nothing. */
  private readonly large = new Set<Track<unknown>>();
  /**
   * Those of them whose devices have left the board. Only going back needs them, so they give way first.
   * Not state: it is worked out from the two lists above.
   */
  private retired: Track<unknown>[] = [];
  private forgetful = false;
  /** Dropped buffers by their length, to be used again. */
  private readonly spares = new Map<number, Float64Array[]>();

  constructor(
    private readonly time: { readonly now: number },
    private readonly limit = RECORDING_BYTES,
  ) {}

  track<Payload = undefined>(name: string, fields: readonly string[] = ['value']): Track<Payload> {
    const track = new Track<Payload>(name, fields, this, this.time);
    this.tracks.push(track);
    return track;
  }

  /** Leaves these tracks out of later marks. */
  forget(tracks: readonly Track<unknown>[]): void {
    this.keepOnly(this.tracks.filter((track) => !tracks.includes(track)));
  }

  private keepOnly(tracks: Track<unknown>[]): void {
    const kept = new Set(tracks);
    this.tracks = tracks;
    this.retired = [...this.large].filter((track) => !kept.has(track));
  }

  makeRoom(growing: Track<unknown>, length: number): Float64Array | undefined {
    this.large.add(growing);
    for (;;) {
      let total = 0;
      let largest = growing;
      for (const track of this.large) {
        total += track.spareBytes;
        if (track.spareBytes > largest.spareBytes) largest = track;
      }
      if (total <= (this.forgetful ? 0 : this.limit)) return this.spares.get(length)?.pop();
      const retired = this.retired.at(0);
      if (retired?.spareBytes === 0) {
        this.large.delete(retired);
        this.retired.shift();
        continue;
      }
      const buffer = (retired ?? largest).dropOldest();
      if (buffer !== undefined) this.putAside(buffer);
    }
  }

  private putAside(buffer: Float64Array): void {
    const spares = this.spares.get(buffer.length) ?? [];
    if (spares.length < MOST_SPARES) spares.push(buffer);
    this.spares.set(buffer.length, spares);
  }

  /** Keeps next to nothing until the next `restore`: for a replay, beside the full recording that it repeats. */
  stopKeeping(): void {
    this.forgetful = true;
  }

  mark(withPast: boolean): RecordingMark {
    return { withPast, tracks: this.tracks.map((track) => track.mark(withPast)) };
  }

  restore(mark: RecordingMark): void {
    this.forgetful = false;
    for (const each of mark.tracks) {
      if (mark.withPast) each.track.load(each);
      else each.track.rewind(each);
      if (each.track.spareBytes > 0) this.large.add(each.track);
    }
    this.keepOnly(mark.tracks.map(({ track }) => track));
  }
}
