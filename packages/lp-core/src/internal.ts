/** For the other freightopt packages. It may change in any release. */
export { LineReader, splitLines } from "./model/formats/draft.js";
export { fixedFields, type MpsDetail, parseMpsInDetail, withoutComment } from "./model/formats/mps.js";
export { ENTRY_SIZE_LIMIT, INFINITE_SIZE } from "./model/problem.js";
export { chooseScaling } from "./model/scaling/choose.js";
export { times } from "./model/scaling/scaling.js";
export { complete } from "./model/stored-problem.js";
export { ascend, type Probe, type StepRule } from "./subgradient/ascend.js";
export { polyakSteps, presetSteps, volumeSteps } from "./subgradient/step-rules.js";
