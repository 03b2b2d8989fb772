import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/agents/*.real.ts"],
    globalSetup: ["test/support/build.ts", "test/agents/install.ts"],
    testTimeout: 240_000,
  },
});
