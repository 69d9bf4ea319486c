import { type AssignLoadsOptions, type Assignment, assignLoads } from "@freightopt/contract-assignment";
import { InputError, Run, type Warned } from "@freightopt/foundation";
import { InputReader, shapeOf } from "@freightopt/foundation/internal";
import type { DeskProblem } from "../problem.js";
import { readProblem } from "../read-input.js";
import { readDeskFile, writeDeskFile } from "./desk-file.js";
import { type DeskEvent, readEvent } from "./events.js";
import { type DeskRules, firstOpening, goneLoadIds, type Opening, Round } from "./round.js";
import { LIVE } from "./strategies.js";

export interface DeskOptions {
  /** Draws the cancellations and rejections that a posting is weighed against. Default 1. */
  readonly seed?: number;
}

export interface LoadPrice {
  readonly loadId: string;
  readonly price: number;
}

export interface PostingChange {
  readonly loadId: string;
  /** `null`: take it down. */
  readonly price: number | null;
}

/** A day's load board, kept up to date event by event. Its state follows from the problem, the seed and the events. */
export interface Desk extends Warned {
  /** Counted from 1. */
  readonly round: number;
  /** Whether every load's last round is over. Late bookings and changes are still taken. */
  readonly isClosed: boolean;
  /** The day as it now stands, with the levels as they are now believed; `believedLevels` lists them. */
  readonly problem: DeskProblem;
  readonly events: readonly DeskEvent[];
  /** What to post now; `null` if the load should not be up. */
  price(loadId: string): number | null;
  /** All that should be up now. */
  postings(): LoadPrice[];
  /** Those that stand. */
  bookings(): LoadPrice[];
  /** Events are taken in the order of the calls. An impossible one rejects with an `InputError` and changes nothing. */
  apply(event: DeskEvent): Promise<PostingChange[]>;
  /** Takes back the last event. */
  undo(): Promise<PostingChange[]>;
  /** The cheapest cover of the loads that are open now. It changes nothing. */
  assign(options?: Omit<AssignLoadsOptions, "bookedLoadIds">): Promise<Assignment>;
  /** The problem, the seed and the events as JSON text, for `loadDesk`. */
  save(): string;
  /** Frees the solver's memory, which tours and mixed contracts hold outside JavaScript's. No event may follow. */
  dispose(): void;
}

/** A round's opening, and how many events came before it. */
interface Checkpoint {
  readonly opening: Opening;
  readonly eventCount: number;
}

/** A desk waits for no signal, so it never yields: a turn of an idle event loop can wait long for background compiling. */
class UnbrokenRun extends Run {
  override async breathe(): Promise<void> {}
}

class LiveDesk implements Desk {
  readonly #rules: DeskRules;
  readonly #reader: InputReader;
  readonly #checkpoints: Checkpoint[];
  readonly #events: DeskEvent[] = [];
  #round: Round;
  #queue: Promise<unknown> = Promise.resolve();
  #isDisposed = false;

  constructor(opening: Opening, round: Round, rules: DeskRules, reader: InputReader) {
    this.#reader = reader;
    this.#checkpoints = [{ opening, eventCount: 0 }];
    this.#round = round;
    this.#rules = rules;
  }

  get warnings(): string[] {
    return this.#reader.warnings;
  }

  get round(): number {
    return this.#round.standing.round;
  }

  get isClosed(): boolean {
    return this.#round.isClosed;
  }

  get problem(): DeskProblem {
    return this.#round.standing.problem;
  }

  get events(): readonly DeskEvent[] {
    return [...this.#events];
  }

  price(loadId: string): number | null {
    return this.#round.price(this.#round.positionOf(loadId, "loadId"));
  }

  postings(): LoadPrice[] {
    return this.#listed((position) => this.#round.price(position));
  }

  bookings(): LoadPrice[] {
    return this.#listed((position) => this.#round.standing.status[position]);
  }

  async apply(unchecked: DeskEvent): Promise<PostingChange[]> {
    const event = readEvent(this.#reader, unchecked);
    return this.#inTurn(async () => {
      if (event.type !== "next-round") {
        const positions = (await this.#round.apply(event)).sort((a, b) => a - b);
        // The price that was paid is kept, since a later release might have posted another.
        const paid = event.type === "booked" && this.#round.standing.status[this.#round.positionOf(event.loadId)];
        this.#events.push(event.type === "booked" ? { ...event, price: paid as number } : event);
        return positions.map((at) => ({ loadId: this.problem.loads[at]!.id, price: this.#round.price(at) }));
      }
      const opening = await this.#round.next();
      const next = await Round.begin(opening, this.#rules);
      this.#checkpoints.push({ opening, eventCount: this.#events.push(event) });
      return this.#switchTo(next);
    });
  }

  undo(): Promise<PostingChange[]> {
    return this.#inTurn(async () => {
      const kept = this.#events.length - 1;
      if (kept < 0) throw new InputError("undo", "no event has been applied, so there is nothing to undo");
      const last = this.#checkpoints.findLastIndex(({ eventCount }) => eventCount <= kept);
      const { opening, eventCount } = this.#checkpoints[last]!;
      const earlier = await Round.begin(opening, this.#rules);
      for (const event of this.#events.slice(eventCount, kept))
        if (event.type !== "next-round") await earlier.apply(event);
      this.#checkpoints.length = last + 1;
      this.#events.length = kept;
      return this.#switchTo(earlier);
    });
  }

  assign(options: Omit<AssignLoadsOptions, "bookedLoadIds"> = {}): Promise<Assignment> {
    return assignLoads(this.problem, { ...options, bookedLoadIds: goneLoadIds(this.#round.standing) });
  }

  save(): string {
    const { problem } = this.#checkpoints[0]!.opening.standing;
    return writeDeskFile({ problem, seed: this.#rules.run.seed, events: this.#events });
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#queue = this.#queue.then(() => this.#round.dispose());
  }

  #listed(priceOf: (position: number) => unknown): LoadPrice[] {
    return this.problem.loads.flatMap(({ id }, position) => {
      const price = priceOf(position);
      return typeof price === "number" ? [{ loadId: id, price }] : [];
    });
  }

  async #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#isDisposed) throw new InputError("desk", "it has been disposed of; open it again from what `save` gives");
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  #switchTo(next: Round): PostingChange[] {
    const before = this.#round;
    before.dispose();
    this.#round = next;
    const [longer] = [before, next].map(({ standing }) => standing.problem.loads).sort((a, b) => b.length - a.length);
    return longer!.flatMap(({ id }, position) =>
      before.price(position) === next.price(position) ? [] : [{ loadId: id, price: next.price(position) }],
    );
  }
}

/**
 * Opens a day's load board. The desk takes a posting down once booking it would save less than its price, and after
 * each round it learns the market's level and each lane's from what was booked and what was not.
 */
export async function openDesk(problem: DeskProblem, options: DeskOptions = {}): Promise<Desk> {
  const reader = new InputReader();
  const { seed } = reader.options(options, shapeOf<DeskOptions>({ seed: true }));
  const rules = { strategy: LIVE, run: new UnbrokenRun({ seed }) };
  const opening = await firstOpening(readProblem(reader, problem), rules);
  return new LiveDesk(opening, await Round.begin(opening, rules), rules, reader);
}

/** Opens what a desk's `save` gave, in this or any earlier release, and plays its events again. */
export async function loadDesk(text: string): Promise<Desk> {
  const { problem, seed, events } = readDeskFile(text);
  const desk = await openDesk(problem, { seed });
  for (const [at, event] of events.entries()) {
    try {
      await desk.apply(event);
    } catch (error) {
      desk.dispose();
      throw error instanceof InputError ? new InputError(`desk.events[${at}]`, error.message) : error;
    }
  }
  return desk;
}
