// What the browser's entry and Node's both export, besides their own `open`.

export type { RepairReport, Usage } from "../worker/protocol/engine.ts";
export { FossickError } from "../worker/protocol/errors.ts";
export { searchkitConnection, searchUiClient } from "./facade/adapters.ts";
export { type ConnectOptions, connect } from "./facade/connect.ts";
export type { Database, DatabaseEvents } from "./facade/database.ts";
export type { Id } from "./facade/ids.ts";
export type { Index } from "./facade/index-handle.ts";
export type { MountedIndex, MountOptions } from "./facade/mounted-index.ts";
export type { OpenOptions } from "./facade/open-options.ts";
export type { Progress, ProgressOptions } from "./facade/progress.ts";
export type { PutOptions } from "./facade/put.ts";
export type { Aggregations } from "./types/aggregations.ts";
export type { Field } from "./types/fields.ts";
export type { Mappings } from "./types/mappings.ts";
export type { Query } from "./types/query.ts";
export type { Highlight, SearchRequest, Sort } from "./types/request.ts";
export type { Hit, SearchResponse } from "./types/response.ts";
export type { Settings } from "./types/settings.ts";
