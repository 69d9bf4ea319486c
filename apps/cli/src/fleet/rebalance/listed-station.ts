import type { Station } from "@freightopt/fleet-adp";

/** A station as a table or a feed gives it. */
export interface ListedStation extends Omit<Station, "bikes"> {
  readonly name: string;
  /** Trip exports often use this public number in place of the id. */
  readonly shortName?: string;
  readonly bikes?: number;
  readonly isOpen: boolean;
  /** Where a field of `Station` came from, for messages. */
  place(field: string): string;
}
