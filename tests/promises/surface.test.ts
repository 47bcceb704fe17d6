import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { newlyRequired, surface } from './surface.js';

const FOLDER = 'tests/promises/surface';

it.each(Object.entries(await surface()))('keeps all %s that have been released', (kind, now) => {
  const file = `${FOLDER}/${kind}.txt`;
  const recorded = () => (existsSync(file) ? readFileSync(file, 'utf8').trimEnd().split(/\r?\n/) : []);
  if (kind === 'arguments') expect(newlyRequired(recorded(), now), 'A new argument must be optional').toEqual([]);
  if (process.env.PALACE_RECORD) {
    // Recording only ever adds.
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, `${[...new Set([...recorded(), ...now])].sort().join('\n')}\n`);
  }
  const promised = recorded();
  expect(
    promised.filter((fact) => !now.includes(fact)),
    'This has been released and must keep working',
  ).toEqual([]);
  expect(
    now.filter((fact) => !promised.includes(fact)),
    'This is new: record it with PALACE_RECORD=1 npx vitest run tests/promises',
  ).toEqual([]);
});

it('lets only a new tool or a new object require a new argument', () => {
  const promised = ['old a: object', 'old a.b: string'];
  const allowed = ['new a: string', 'old c: object', 'old c is optional', 'old c.d: string'];
  const breaking = ['old e: string', 'old a.f: string'];
  expect(newlyRequired(promised, [...promised, ...allowed, ...breaking])).toEqual(breaking);
});
