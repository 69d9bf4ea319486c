import type { PairPositions } from "../problem.js";
import { END, NetworkBuilder, type RouteNetwork, START } from "../route-network.js";
import type { LoadIndex, Rules } from "./load-index.js";
import { loadsOnEitherLeg, roundTripLegs } from "./round-trip-legs.js";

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
    const legs = roundTripLegs(index, rules);
    const first = this.#firstPartner;
    const partner = this.#partner;
    const returnNode = this.#returnNode;
    const builder = new NetworkBuilder();
    for (const load of legs.inbound.keys()) returnNode[load] = UNPAIRED;

    const outboundNode = new Map<number, number>();
    for (const load of legs.outbound.keys()) {
      let isPaired = false;
      for (let at = first[load]!; at < first[load + 1]!; at++) {
        if (returnNode[partner[at]!] === UNFIT) continue;
        returnNode[partner[at]!] = PAIRED;
        isPaired = true;
      }
      if (isPaired) outboundNode.set(load, builder.addNode());
    }
    for (const load of loadsOnEitherLeg(legs)) {
      if (returnNode[load] === PAIRED) {
        const node = builder.addNode();
        returnNode[load] = node;
        builder.addArc(START, node);
        builder.addArc(node, END, load);
      } else if (!outboundNode.has(load)) {
        builder.addArc(START, END, load);
      }
    }
    for (const [load, node] of outboundNode) {
      builder.addArc(START, node, load);
      for (let at = first[load]!; at < first[load + 1]!; at++) {
        if (returnNode[partner[at]!]! > 0) builder.addArc(node, returnNode[partner[at]!]!);
      }
      builder.addArc(node, END);
    }

    for (const load of legs.inbound.keys()) returnNode[load] = UNFIT;
    return builder.build();
  }
}
