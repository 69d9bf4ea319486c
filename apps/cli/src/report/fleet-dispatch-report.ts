import type { NamedMove } from "../fleet/name-vehicles.js";
import type { DeclinedLoad } from "../fleet/outputs.js";
import { declinedSection, type VehicleValues, valueMaps } from "./fleet-parts.js";
import { notice, page, type Tile, tiles, wideSection } from "./parts/page.js";
import { dataTable, textColumns } from "./parts/table.js";

interface Dispatched {
  readonly lead: string;
  readonly caution: string | false;
  readonly figures: readonly Tile[];
  readonly moves: readonly NamedMove[];
  readonly declined: readonly DeclinedLoad[];
  /** Of the periods ahead. */
  readonly values: VehicleValues;
}

export function fleetDispatchReport({ lead, caution, figures, moves, declined, values }: Dispatched): string {
  return page(
    "Fleet dispatch",
    lead,
    notice(caution && `The policy ${caution}.`),
    tiles(figures),
    moves.length > 0 &&
      wideSection(
        "Moves",
        "What each free vehicle does now.",
        dataTable(
          "moves",
          [
            ...textColumns("Vehicle", "Type", "Action", "From", "To", "Load"),
            { title: "Vehicles" },
            { title: "Profit" },
          ],
          moves.map((move) => [
            move.vehicleId,
            move.type,
            move.action,
            move.origin,
            move.destination,
            move.loadId,
            move.count,
            move.profit,
          ]),
        ),
      ),
    declinedSection(
      declined,
      "Their last pickup is now. No suitable vehicle is free there, or each has something better to do.",
    ),
    valueMaps(values),
  );
}
