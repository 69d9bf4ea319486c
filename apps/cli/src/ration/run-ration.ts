import { Rationer, type RationingAnswer, reviewRationing, shareLimits } from "@freightopt/contract-assignment";
import { InputError, showValue } from "@freightopt/foundation";
import { csvChunks, writeFileAtomically } from "@freightopt/tables";
import { rationReport } from "../report/ration-report.js";
import { holdingFile } from "../shell/file-lock.js";
import { DEFAULT_OUT } from "../shell/flags.js";
import { counted, fixed } from "../shell/format.js";
import { locatingFaults } from "../shell/locate.js";
import { prepareOutFolder } from "../shell/out-folder.js";
import { writeOutputs } from "../shell/outputs.js";
import type { Answer, CommandContext } from "../shell/run-command.js";
import type { RationFlags } from "./command.js";
import { describeAnswers, describeDay, type RationedDay } from "./describe-ration.js";
import { type Arrivals, readArrivals } from "./read-arrivals.js";
import { readState, requireSameDay } from "./state-file.js";

const DECISION_COLUMNS = ["request_id", "position", "outcome", "option_id", "reward", "price", "beyond_forecast"];

/** The answers matter more than the review, so they may go on a little past the time limit. */
const GRACE_MS = 250;

function startDay(path: string, arrivals: Arrivals, flags: RationFlags): Promise<Rationer> {
  const { capacity, minRequests, maxRequests, maxReward, locate } = arrivals;
  if (minRequests === undefined || maxRequests === undefined) {
    const remedy = "add one with the columns min_requests and max_requests, or give --min-requests and --max-requests";
    throw new InputError(path, `has no forecast table; ${remedy}`);
  }
  return locatingFaults(
    locate,
    async () => new Rationer({ capacity, forecast: { minRequests, maxRequests }, maxReward }, flags),
  );
}

function answerAll(rationer: Rationer, { requests }: Arrivals, context: CommandContext): RationingAnswer[] {
  const { onProgress, timeLimitSeconds = Infinity } = context.runOptions();
  const lateAt = performance.now() + 1000 * timeLimitSeconds + GRACE_MS;
  const answers: RationingAnswer[] = [];
  for (const [at, request] of requests.entries()) {
    if (context.signal.aborted || performance.now() > lateAt) {
      context.warn(`stopped with ${counted(requests.length - at, "request")} unanswered`);
      break;
    }
    onProgress?.({ stage: "answering", iteration: at, fraction: at / requests.length, elapsedMs: 0 });
    answers.push(rationer.decide(request));
  }
  const warnOf = (found: readonly RationingAnswer[], what: string): void => {
    if (found[0]) context.warn(`${counted(found.length, "request")}, ${showValue(found[0].requestId)} first, ${what}`);
  };
  const { maxRequests } = rationer.problem.forecast;
  warnOf(
    answers.filter(({ repeat }) => repeat === "changed"),
    "came again with other options; the earlier answer stands",
  );
  warnOf(
    answers.filter(({ position }) => position > maxRequests),
    `came after the ${fixed(maxRequests)} of the forecast, where prices no longer fall and nothing is guaranteed`,
  );
  return answers;
}

export async function runRation(path: string, flags: RationFlags, context: CommandContext): Promise<Answer> {
  const { out = DEFAULT_OUT, state } = flags;
  const arrivals = await readArrivals(path, flags, context);
  await prepareOutFolder(out);
  // The state is saved before anything else is written, so no answer can go out that the next call does not know of.
  const answer = async (): Promise<{ rationer: Rationer; answers: RationingAnswer[]; isResumed: boolean }> => {
    const saved = state === undefined ? undefined : await readState(state);
    if (saved) requireSameDay(saved, state!, arrivals, flags);
    const rationer = saved ?? (await startDay(path, arrivals, flags));
    const answers = answerAll(rationer, arrivals, context);
    if (state !== undefined) await writeFileAtomically(state, rationer.save());
    return { rationer, answers, isResumed: saved !== undefined };
  };
  // Two calls at once could each give away the last truck.
  const { rationer, answers, isResumed } = await (state === undefined
    ? answer()
    : holdingFile(state, "--state", answer));

  const { forecast } = rationer.problem;
  const { answered, reward, capacity } = rationer;
  const day: RationedDay = {
    forecast,
    requests: answered.length,
    taken: answered.filter(({ decision }) => decision.outcome === "taken").length,
    reward,
    guarantee: { ...rationer.guarantee(), limit: shareLimits(forecast).exact },
    ...(await reviewRationing(rationer, context.runOptions())),
    capacity,
  };
  const rows = answered.map(({ decision: { requestId, position, outcome, optionId, reward, price } }) => [
    requestId,
    position,
    outcome,
    optionId ?? undefined,
    ...[reward, price].map((amount) => (amount === null ? undefined : Number(amount.toPrecision(10)))),
    position > forecast.maxRequests ? "yes" : "no",
  ]);
  const { files, wrote } = await writeOutputs(out, {
    "decisions.csv": csvChunks(DECISION_COLUMNS, rows),
    "report.html": rationReport(day, rationer, arrivals.isDesk),
  });
  const kept = state === undefined ? "" : `, and ${isResumed ? "went on with the day" : "began a day"} in ${state}`;
  return {
    json: { ...day, decisions: answers, files: { ...files, state } },
    summary: [...describeAnswers(answers, arrivals.isDesk), ...describeDay(day, arrivals.isDesk), "", wrote + kept],
  };
}
