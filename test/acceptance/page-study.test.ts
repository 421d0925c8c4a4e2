/** Several samples and several models in the page. */
import { beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, press } from '../support/chromium.js';
import { usePage } from '../support/page.js';

describe.skipIf(!CHROMIUM)('the page', () => {
  const user = usePage();
  const { command, control, open, set, text } = user;

  beforeAll(() => {
    for (const length of [150, 250])
      command(
        'simulate',
        '--preset',
        'repulsive',
        '--screening-length',
        `${length}nm`,
        '--frames',
        30,
        '--seed',
        length,
        '--output',
        `${length}.csv`,
      );
    user.save('study.csv', 'file,label,salt\n150.csv,high,4\n250.csv,low,1.5\n');
  });

  test('fits a study as the command does', async () => {
    await open('study.csv', '150.csv', '250.csv');
    expect(await text('main')).toContain('study.csv is a table of samples');
    await set('Separate parameters', 'screeningLength');
    await control('Files as samples').check();
    await control('Model').selectOption('screened-coulomb');
    await set('Diameter', '1.58');
    const { samples, parameters } = await user.fitAsTheCommand();
    expect([samples.map(({ name }) => name), Object.keys(parameters)]).toEqual([['high', 'low'], ['charge']]);
    expect(await text('#links')).toContain('samples.csv');
    expect(await text('#outdated')).toBe('');
  });

  test('ranks models as the command does', async () => {
    await open('150.csv');
    await set('Models to compare', 'spline,screened-coulomb,dipolar');
    await press(user.page, 'Fit');
    const orderOf = ({ ranking }) => ranking.map(({ model, status }) => [model, status]);
    const order = orderOf(await user.result());
    expect(order).toEqual(orderOf(await user.runCommandLine()));
    expect(order[2]).toEqual(['dipolar', 'inconsistent']);
  });
});
