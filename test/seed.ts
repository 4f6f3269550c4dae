import fc from "fast-check";

fc.configureGlobal({ seed: 6238, numRuns: 100 });
