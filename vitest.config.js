import { defineConfig } from 'vitest/config';

const project = (name, include, exclude, minutes) => ({
  // Files share their modules, since loading and warming those anew would take longer than most tests.
  test: { name, isolate: false, include, exclude, testTimeout: minutes * 60_000, hookTimeout: minutes * 60_000 },
});

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      project('quick', ['test/**/*.test.{ts,tsx}'], ['test/acceptance/**', 'test/statistics/**'], 3),
      project('acceptance', ['test/acceptance/**/*.test.ts'], [], 10),
      project('statistics', ['test/statistics/**/*.test.ts'], [], 90),
    ],
  },
});
