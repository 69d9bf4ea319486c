import type { PairPositions } from "../problem.js";
import { END, NetworkBuilder, type RouteNetwork, START } from "../route-network.js";
import type { LoadIndex, Rules } from "./load-index.js";
import { RoundTripLegs } from "./round-trip-legs.js";

const UNFIT = 0;
const UNPAIRED = -1;
const PAIRED = -2;

/** The allowed pairs by outbound load, shared by all the round-trip contracts of a problem. */
export class PairList {
  /** The partners of a load are `#partner[#firstPartner[load]]` up to `#firstPartner[load + 1]`. */
  readonly #firstPartner: Int32Array;
  readonly #partner: Int32Array;
  /** Scratch, `UNFIT` between calls: a return load's standing with the contract at hand, then its node. */
  readonly #returnNode: Int32Array;

  constructor({ outboundLoads, returnLoads }: PairPositions, loadCount: number) {
    const first = new Int32Array(loadCount + 1);
    for (let pair = 0; pair < outboundLoads.length; pair++) first[outboundLoads[pair]!]!++;
    for (let load = 1; load <= loadCount; load++) first[load]! += first[load - 1]!;
    this.#partner = new Int32Array(outboundLoads.length);
    for (let pair = outboundLoads.length - 1; pair >= 0; pair--) {
      this.#partner[--first[outboundLoads[pair]!]!] = returnLoads[pair]!;
    }
    this.#firstPartner = first;
    this.#returnNode = new Int32Array(loadCount);
  }

  /** A listed pair is a route when each of its loads fits its leg. The list is trusted for the time between them. */
  network(index: LoadIndex, rules: Rules): RouteNetwork {
    const { outbound, inbound } = new RoundTripLegs(index, rules);
    const first = this.#firstPartner;
    const partner = this.#partner;
    const returnNode = this.#returnNode;
    const listed = outbound.reduce((sum, load) => sum + first[load + 1]! - first[load]!, 0);
    const builder = new NetworkBuilder(listed + 2 * (outbound.length + inbound.length));
    for (const load of inbound) returnNode[load] = UNPAIRED;

    const outboundNode = Int32Array.from(outbound, (load) => {
      let isPaired = false;
      for (let at = first[load]!; at < first[load + 1]!; at++) {
        if (returnNode[partner[at]!] === UNFIT) continue;
        returnNode[partner[at]!] = PAIRED;
        isPaired = true;
      }
      return isPaired ? builder.addNode() : UNPAIRED;
    });
    for (const load of inbound) {
      if (returnNode[load] !== PAIRED) continue;
      returnNode[load] = builder.addNode();
      builder.addArc(START, returnNode[load]);
      builder.addArc(returnNode[load], END, load);
    }
    for (let position = 0; position < outbound.length; position++) {
      const load = outbound[position]!;
      const node = outboundNode[position]!;
      if (node === UNPAIRED) {
        if (returnNode[load] === UNFIT) builder.addArc(START, END, load);
        continue;
      }
      builder.addArc(START, node, load);
      for (let at = first[load]!; at < first[load + 1]!; at++) {
        if (returnNode[partner[at]!]! > 0) builder.addArc(node, returnNode[partner[at]!]!);
      }
      builder.addArc(node, END);
      // It can ride alone already, so it needs no second arc as an unpaired return load.
      if (returnNode[load] === UNPAIRED) returnNode[load] = UNFIT;
    }
    for (const load of inbound) {
      if (returnNode[load] === UNPAIRED) builder.addArc(START, END, load);
      returnNode[load] = UNFIT;
    }
    return builder.build();
  }
}
