import type { RandomQuantity } from "../model/random-quantity.js";

/** The chance of failing within the horizon, in one of three forms. */
export interface FailureRisk {
  readonly failureProbability?: number;
  /** It failed in so many of `pastHorizons`. */
  readonly pastFailures?: number;
  readonly pastHorizons?: number;
  /** The number of failures in a horizon. One or more put it down. */
  readonly failures?: RandomQuantity;
}

/** Something that can fail, and a place for one spare. Its risk may be left to its units. */
export interface Bank extends FailureRisk {
  readonly bank: string;
  /** Default: one of its own, with the bank's name. */
  readonly substation?: string;
  readonly owner?: string;
  /** Of being down for the whole horizon. */
  readonly congestionCost: number;
}

/** A bank fails if any of its units does. */
export interface BankUnit extends FailureRisk {
  readonly transformer?: string;
  readonly bank: string;
}

/** Between two substations. It holds both ways, unless the way back is given too. */
export interface SpareTransfer {
  readonly from: string;
  readonly to: string;
  readonly transportCost?: number;
  /** From the failure until the spare is in service. */
  readonly transferDays: number;
}

export interface Substation {
  readonly substation: string;
  readonly latitude: number;
  readonly longitude: number;
}

/** All money is in one unit. */
export interface SparesSettings {
  /** How many to place. Without it, the count up to `maxSpares` that costs least. */
  readonly spares?: number;
  /** Values every count up to this one. */
  readonly maxSpares?: number;
  /** The part of one spare's price that falls on a horizon. Default 0. */
  readonly purchasePrice?: number;
  /** Of a spare that stays unused for a horizon. Default 0. */
  readonly holdingCost?: number;
  /** What the chances and the costs refer to. Default 365. */
  readonly horizonDays?: number;
  /** Plans for this long instead, by stretching the chances and the costs of a horizon. */
  readonly leadTimeDays?: number;
  /** Whether a spare may serve another owner's bank. Default true. */
  readonly sharing?: boolean;
  /** To put a spare in service at its own substation. Default 0. */
  readonly onSiteDays?: number;
  /** At most one bank fails. By default they fail independently. */
  readonly singleFailure?: boolean;
  /** These four give the transfers that are not listed, from the miles between `substations`. Each defaults to 0. */
  readonly fixedDays?: number;
  readonly daysPerMile?: number;
  readonly fixedCost?: number;
  readonly costPerMile?: number;
}

export interface SparesProblem extends SparesSettings {
  readonly banks: readonly Bank[];
  readonly units?: readonly BankUnit[];
  readonly transfers?: readonly SpareTransfer[];
  readonly substations?: readonly Substation[];
}
