import { type Network, NONE } from "../../model/network.js";
import type { MoveOutcome, Rules } from "../rules.js";
import { type Clocks, DRIVING_LIMIT, type OnActivity, Shift } from "./shift.js";

/** Of the driving time that is left, for the values. */
const HOUR_BANDS = 6;

export interface DriverState extends Clocks {
  /** A position in the network's places, or `NONE`. */
  readonly domicile: number;
  readonly isTeam: boolean;
  /** Rests since the driver was last at home. */
  readonly layovers: number;
}

export interface WorkTerms {
  readonly periodMinutes: number;
  /** At each end of a load. */
  readonly serviceMinutes: number;
  readonly milesPerHour: number;
  readonly cycleMinutes: number;
  readonly maxLayovers: number;
  /** By domicile, the places that its drivers may go to. One that has none may go anywhere. */
  readonly territories: ReadonlyMap<number, ReadonlySet<number>>;
}

/** By place, the least driving from there to a domicile. */
function minutesHome({ lanes, locations }: Network, driveMinutes: Int32Array, domicile: number): Float64Array {
  const minutes = new Float64Array(locations.length).fill(Infinity);
  minutes[domicile] = 0;
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (let lane = 0; lane < lanes.count; lane++) {
      const through = driveMinutes[lane]! + minutes[lanes.destination[lane]!]!;
      if (through >= minutes[lanes.origin[lane]!]!) continue;
      minutes[lanes.origin[lane]!] = through;
      hasChanged = true;
    }
  }
  return minutes;
}

/** A driver with a home and the US hours of service. */
export class DriverRules implements Rules<DriverState> {
  /** By lane. */
  readonly driveMinutes: Int32Array;
  readonly buckets: Rules<DriverState>["buckets"];
  readonly #network: Network;
  readonly #terms: WorkTerms;
  readonly #shift: Shift;
  readonly #minutesHome: (Float64Array | undefined)[];

  constructor(network: Network, terms: WorkTerms) {
    const { lanes, locations } = network;
    this.#network = network;
    this.#terms = terms;
    this.#shift = new Shift(terms.cycleMinutes);
    this.#minutesHome = locations.map(() => undefined);
    this.driveMinutes = lanes.periods.map((periods, lane) =>
      lanes.miles[lane]! > 0
        ? Math.ceil((60 * lanes.miles[lane]!) / terms.milesPerHour)
        : periods * terms.periodMinutes,
    );
    const hoursOf = (state: DriverState): number =>
      state.isTeam
        ? HOUR_BANDS
        : Math.floor((HOUR_BANDS * Math.max(0, this.#shift.resume(state).minutesLeft)) / (DRIVING_LIMIT + 1));
    const coarse = (state: DriverState): number => 2 * hoursOf(state) + Number(this.#isDueHome(state));
    // A domicile bears on a driver's worth mostly once it limits the moves. Else it would only split what is learned.
    const homeOf = (state: DriverState): number =>
      this.#isDueHome(state) || terms.territories.size > 0 ? state.domicile + 1 : 0;
    this.buckets = [(state) => coarse(state) + 2 * (HOUR_BANDS + 1) * homeOf(state), coarse];
  }

  wait(state: DriverState, _period: number, location: number, onActivity?: OnActivity): DriverState {
    this.#shift.resume(state, onActivity).stand(this.#terms.periodMinutes);
    return this.#after(state, location);
  }

  move(
    state: DriverState,
    _period: number,
    lane: number,
    load: number,
    onActivity?: OnActivity,
  ): MoveOutcome<DriverState> | null {
    const { lanes } = this.#network;
    const { periodMinutes, serviceMinutes } = this.#terms;
    const destination = lanes.destination[lane]!;
    if (state.domicile !== NONE && !this.#mayGo(state, lanes.origin[lane]!, destination)) return null;
    const service = load === NONE ? 0 : serviceMinutes;
    const shift = this.#shift.resume(state, onActivity);
    if (state.isTeam) {
      const periods = Math.ceil((2 * service + this.driveMinutes[lane]!) / periodMinutes);
      // A team does not stop on the road. Its duty clock runs only so that a night in one place counts as a layover.
      shift.dutyMinutes = 1;
      shift.offMinutes = 0;
      return { attributes: this.#after(state, destination), periods: Math.max(lanes.periods[lane]!, periods) };
    }
    if (shift.minutesLeft <= 0) return null;
    shift.serve(service);
    shift.drive(this.driveMinutes[lane]!);
    shift.serve(service);
    const periods = Math.max(lanes.periods[lane]!, Math.ceil(shift.elapsedMinutes / periodMinutes));
    shift.stand(periods * periodMinutes - shift.elapsedMinutes);
    return { attributes: this.#after(state, destination), periods };
  }

  #isDueHome({ domicile, layovers }: DriverState): boolean {
    return domicile !== NONE && layovers >= this.#terms.maxLayovers;
  }

  #mayGo(state: DriverState, origin: number, destination: number): boolean {
    const { domicile } = state;
    const { territories } = this.#terms;
    if (territories.size > 0 && destination !== domicile && territories.get(domicile)?.has(destination) === false)
      return false;
    if (!this.#isDueHome(state) || origin === domicile) return true;
    this.#minutesHome[domicile] ??= minutesHome(this.#network, this.driveMinutes, domicile);
    return this.#minutesHome[domicile][destination]! < this.#minutesHome[domicile][origin]!;
  }

  #after({ domicile, isTeam, layovers }: DriverState, location: number): DriverState {
    const { drivingMinutes, dutyMinutes, sinceBreakMinutes, cycleMinutes, offMinutes, rests } = this.#shift;
    return {
      drivingMinutes,
      dutyMinutes,
      sinceBreakMinutes,
      cycleMinutes,
      offMinutes,
      domicile,
      isTeam,
      layovers: location === domicile ? 0 : layovers + rests,
    };
  }
}
