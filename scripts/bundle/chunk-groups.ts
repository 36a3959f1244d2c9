// Left alone, the bundler makes a chunk of every set of modules that have the same importers. An app with its own
// indices would then fetch forty files for everyday use (worker/host/everyday.ts), so these are kept together.

const GROUPS = {
  writing: `
    core/(batch-scanner|field-input|segment-(builder|merger|output)|write-module|.*-writer)
    index/(alias-definition|change|draft.*|index-name|load|merge.*|operations|staging|turns|write.*)
    mapping/(canonical|define|document-indexer|dynamic|merge|rules|scan-plan|templates)`,
  check: "index/check.*",
  dates: "dates/.* mapping/types/date",
  patterns: `
    automaton/(allowance|budget|compile|expression|infix|interval|literal|nfa|regexp.*|table|wildcard)
    query/small-types query/types/(exists|filtered|fuzzy|ids|regexp|wildcard)`,
  sorting: `
    search/(match-sets|ranking) search/sort/(field-.*|keys?|nested|order|select)
    scoring/(blocks|field-values) geo/(encoding|segment-points)`,
};

/** For Rolldown's `codeSplitting`. */
export const WORKER_CHUNKS = {
  includeDependenciesRecursively: false,
  groups: Object.entries(GROUPS).map(([name, modules]) => {
    const pattern = new RegExp(`/worker/(${modules.trim().split(/\s+/).join("|")})\\.ts$`);
    return { name, test: (id: string) => pattern.test(id.replaceAll("\\", "/")) };
  }),
};
