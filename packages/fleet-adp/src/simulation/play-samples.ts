import { type Executor, type Interruption, type Run, runTasks, type TaskRunner } from "@freightopt/foundation";

/** Plays numbered samples, and gives those that were finished. If a stop leaves just one of several, it gives none. */
export async function playSamples<Result>(
  play: TaskRunner<number, Result | undefined>,
  samples: number,
  { concurrency }: Executor,
  run: Run,
): Promise<{ played: Result[]; stoppedBy: "completed" | Interruption }> {
  const onDone = (fraction: number): void =>
    run.report({ stage: "playing samples", iteration: Math.round(fraction * samples), fraction });
  onDone(0);
  const numbers = Array.from({ length: samples }, (_, number) => number);
  const finished = (await runTasks(play, numbers, { run, concurrency, onDone })).filter(
    (result) => result !== undefined,
  );
  return {
    played: finished.length >= Math.min(2, samples) ? finished : [],
    stoppedBy: (finished.length < samples && run.interruption) || "completed",
  };
}
