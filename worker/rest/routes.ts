import type { Route } from "./route.ts";
import { ALIAS_ROUTES } from "./routes/aliases.ts";
import { ANALYZE_ROUTES } from "./routes/analyze.ts";
import { BULK_ROUTES } from "./routes/bulk.ts";
import { BY_QUERY_ROUTES } from "./routes/by-query.ts";
import { CAT_ROUTES } from "./routes/cat.ts";
import { CLUSTER_ROUTES } from "./routes/cluster.ts";
import { EXPLAIN_ROUTES } from "./routes/explain.ts";
import { GET_ROUTES } from "./routes/get.ts";
import { INDEX_ROUTES } from "./routes/indices.ts";
import { MAPPING_ROUTES } from "./routes/mappings.ts";
import { SCROLL_ROUTES } from "./routes/scroll.ts";
import { SEARCH_ROUTES } from "./routes/search.ts";
import { STATS_ROUTES } from "./routes/stats.ts";
import { WRITE_ROUTES } from "./routes/write.ts";

export const ROUTES: Route[] = [
  ...SEARCH_ROUTES,
  ...SCROLL_ROUTES,
  ...EXPLAIN_ROUTES,
  ...GET_ROUTES,
  ...WRITE_ROUTES,
  ...BULK_ROUTES,
  ...BY_QUERY_ROUTES,
  ...INDEX_ROUTES,
  ...MAPPING_ROUTES,
  ...ALIAS_ROUTES,
  ...ANALYZE_ROUTES,
  ...STATS_ROUTES,
  ...CAT_ROUTES,
  ...CLUSTER_ROUTES,
];
