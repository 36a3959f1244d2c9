// `find`: whatever a person has typed so far. It plans with the same nodes as the Query DSL.
import type { QueryType } from "../query/query.ts";
import { findWith } from "./find-with.ts";
import { plainReadings } from "./plain-readings.ts";
import { universalReadings } from "./universal-readings.ts";
import { isUniversal, type Reader } from "./words.ts";

const read: Reader = (text, analyzer) => (isUniversal(analyzer) ? universalReadings : plainReadings)(text, analyzer);

export const find: QueryType = (body, inner) => findWith("if rare", read, body, inner);
