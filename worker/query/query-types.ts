import { onFirstUse } from "../support/pending.ts";
import type { QueryType } from "./query.ts";
import { boolQuery } from "./types/bool.ts";
import { constantScore } from "./types/constant-score.ts";
import { disMax } from "./types/dis-max.ts";
import { match, matchBoolPrefix, matchPhrase, matchPhrasePrefix } from "./types/match.ts";
import { matchAll, matchNone } from "./types/match-all.ts";
import { multiMatch } from "./types/multi-match.ts";
import { prefix } from "./types/prefix.ts";
import { range } from "./types/range.ts";
import { term } from "./types/term.ts";
import { terms } from "./types/terms.ts";

export const QUERY_TYPES = new Map<string, QueryType>([
  ["bool", boolQuery],
  ["find", onFirstUse(async () => (await import("../find/find.ts")).find)],
  ["boosting", onFirstUse(async () => (await import("./types/boosting.ts")).boosting)],
  ["constant_score", constantScore],
  ["dis_max", disMax],
  ["distance_feature", onFirstUse(async () => (await import("./types/distance-feature.ts")).distanceFeature)],
  ["exists", onFirstUse(async () => (await import("./small-types.ts")).exists)],
  ["filtered", onFirstUse(async () => (await import("./small-types.ts")).filtered)],
  ["function_score", onFirstUse(async () => (await import("./types/function-score.ts")).functionScore)],
  ["fuzzy", onFirstUse(async () => (await import("./small-types.ts")).fuzzy)],
  ["geo_bounding_box", onFirstUse(async () => (await import("./types/geo.ts")).geoBoundingBox)],
  ["geo_distance", onFirstUse(async () => (await import("./types/geo.ts")).geoDistance)],
  ["has_child", onFirstUse(async () => (await import("./types/relatives.ts")).hasChild)],
  ["has_parent", onFirstUse(async () => (await import("./types/relatives.ts")).hasParent)],
  ["ids", onFirstUse(async () => (await import("./small-types.ts")).ids)],
  ["match", match],
  ["match_all", matchAll],
  ["match_bool_prefix", matchBoolPrefix],
  ["match_none", matchNone],
  ["match_phrase", matchPhrase],
  ["match_phrase_prefix", matchPhrasePrefix],
  ["multi_match", multiMatch],
  ["nested", onFirstUse(async () => (await import("./types/nested.ts")).nested)],
  ["parent_id", onFirstUse(async () => (await import("./types/parent-id.ts")).parentId)],
  ["prefix", prefix],
  ["query_string", onFirstUse(async () => (await import("./types/query-string.ts")).queryString)],
  ["range", range],
  ["regexp", onFirstUse(async () => (await import("./types/regexp.ts")).regexp)],
  ["script", onFirstUse(async () => (await import("./types/script.ts")).scriptQuery)],
  ["script_score", onFirstUse(async () => (await import("./types/script-score.ts")).scriptScore)],
  ["simple_query_string", onFirstUse(async () => (await import("./types/simple-query-string.ts")).simpleQueryString)],
  ["term", term],
  ["terms", terms],
  ["wildcard", onFirstUse(async () => (await import("./types/wildcard.ts")).wildcard)],
]);
