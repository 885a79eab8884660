export { cancellation, isCancellation, type Progress } from "./messages";
export { Peer, type CallContext, type CallOptions, type Handlers } from "./peer";
export { serveWorker, workerClient, type WorkerClient } from "./worker";
