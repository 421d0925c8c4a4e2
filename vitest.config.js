import { defineConfig } from 'vitest/config';

const project = (name, include, exclude, minutes) => ({
  test: { name, include, exclude, testTimeout: minutes * 60_000, hookTimeout: minutes * 60_000 },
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
