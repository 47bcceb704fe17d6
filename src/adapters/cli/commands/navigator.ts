import type { CommandSet } from '../terminal.js';
import { captureCommand } from './navigator/capture.js';
import { editCommand } from './navigator/edit.js';
import { exploreCommand } from './navigator/explore.js';
import { recentCommand } from './navigator/recent.js';
import { statsCommand } from './navigator/stats.js';

export const navigatorCommands: CommandSet = (program, terminal) => {
  for (const add of [captureCommand, recentCommand, editCommand, exploreCommand, statsCommand]) add(program, terminal);
};
