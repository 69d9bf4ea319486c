import { InputCheck, InputError, showValue } from "@freightopt/foundation";
import { type InputReader, shapeOf } from "@freightopt/foundation/internal";
import type { DeskLoad } from "../problem.js";
import { LOAD } from "../read-input.js";

/**
 * Something that happens at a live desk.
 * - `booked`: a carrier took the load. `price` defaults to the last one posted for it.
 * - `fell-through`: the carrier who booked it will not come, so the load is open again.
 * - `cancelled`: the shipper called it off. It costs nothing, booked or not.
 * - `new-load`: its rounds are the day's, so in round 3 a load with 5 rounds has 3 left.
 * - `truck-count`: how many trucks a contract now has in all.
 * - `next-round`: the round is over. After the last one this closes the board.
 */
export type DeskEvent =
  | { readonly type: "booked"; readonly loadId: string; readonly price?: number }
  | { readonly type: "fell-through"; readonly loadId: string }
  | { readonly type: "cancelled"; readonly loadId: string }
  | { readonly type: "new-load"; readonly load: DeskLoad }
  | { readonly type: "truck-count"; readonly contractId: string; readonly count: number }
  | { readonly type: "next-round" };

const TYPES: readonly DeskEvent["type"][] = [
  "booked",
  "fell-through",
  "cancelled",
  "new-load",
  "truck-count",
  "next-round",
];

const EVENT = shapeOf<DeskEvent>(
  { type: true, loadId: true, price: true, load: LOAD, contractId: true, count: true },
  { meant: { rate: "price" } },
);

/** A copy of the event with only the fields that count. Whether it can happen is for the desk to say. */
export function readEvent(reader: InputReader, unread: DeskEvent): DeskEvent {
  const event = reader.read("event", unread, EVENT);
  if (typeof event !== "object" || event === null)
    throw new InputError("event", `got ${showValue(event)}, expected an object such as { type: "next-round" }`);
  const check = new InputCheck().within("event");
  check.oneOf("type", event.type, TYPES);
  if (event.type === "booked") check.number("price", event.price, { min: 0, max: 1e18, optional: true });
  if (event.type === "truck-count") check.number("count", event.count, { whole: true, min: 0 });
  if (event.type === "new-load" && (typeof event.load !== "object" || event.load === null))
    check.fail("load", `got ${showValue(event.load)}, expected a load`);
  check.finish();
  switch (event.type) {
    case "booked":
      return { type: event.type, loadId: event.loadId, ...(typeof event.price === "number" && { price: event.price }) };
    case "new-load":
      return { type: event.type, load: { ...event.load } };
    case "truck-count":
      return { type: event.type, contractId: event.contractId, count: event.count };
    case "next-round":
      return { type: event.type };
    default:
      return { type: event.type, loadId: event.loadId };
  }
}
