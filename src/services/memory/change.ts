import type { Vault } from '../vault/vault.js';
import type { Plan, Receipt } from '../vault/writer.js';
import { Ledger } from './ledger.js';

/** Who calls, and how their changes are made: a tool's context, or a hook's. */
export interface Caller {
  vault: Vault;
  client: string;
  notice: (message: string) => void;
  change: <T extends object>(plan: Plan<T>) => Promise<T & Receipt>;
}

/** Makes one change through a ledger. */
export async function changeMemory<T extends object>(
  { change }: Pick<Caller, 'change'>,
  plan: (ledger: Ledger) => T | Promise<T>,
): Promise<T & Receipt> {
  let ledger: Ledger | undefined;
  const result = await change(async (draft) => {
    const data = await plan((ledger = await Ledger.open(draft)));
    ledger.close();
    return data;
  });
  if (result.change_id) ledger?.keys.settle();
  return result;
}
