import type { Command } from "commander";
import { withExample } from "../shell/flags.js";
import { addAcquisition } from "./acquisition/command.js";
import { addAllocation } from "./allocation/command.js";
import { addDistribute } from "./distribution/command.js";
import { addNewsvendor } from "./newsvendor/command.js";
import { addSpares } from "./spares/command.js";

const COMMANDS = [addNewsvendor, addAcquisition, addAllocation, addDistribute, addSpares];

export function addInventoryCommands(program: Command): void {
  const inventory = program
    .command("inventory")
    .description("say how much stock to order, when to book it and where to hold it");
  for (const add of COMMANDS) add(inventory);
  withExample(
    inventory,
    "init yard --example newsvendor",
    "inventory newsvendor yard/history.csv --unit-cost 150 --unit-revenue 400",
  );
}
