import { type NativeEvent, type NativeSession, zenohAddon, zenohError } from '../../addon/zenoh';
import { invalidArgument, PerceptionError } from '../../errors';
import { checkKey, checkPattern, checkPatterns } from '../keys';
import { checkPublish, checkRequest, closedError, queueLimits } from '../options';
import { answer, noServer, PendingRequests, requestFailed, serverOf } from '../requests';
import { Subscription } from '../subscription';
import type {
  PublishOptions,
  RequestHandler,
  RequestOptions,
  Sample,
  ServeOptions,
  Server,
  SubscribeOptions,
} from '../transport';
import type { ConnectionState, ZenohOptions, ZenohTransport } from '.';
import { configOf } from './config';
import { NativeQueue, outgoing, sampleOf } from './samples';

interface Outcome {
  record?: Buffer;
  error?: string;
}

/** Zenoh's own timeout is set this much later than ours, so that ours names the failure. */
const TIMEOUT_MARGIN = 1000;
/** Zenoh ends a lost link's queries just before it reports the loss. */
const LINK_NEWS_DELAY = 10;
const BILLION = 1_000_000_000n;

export class ZenohSession implements ZenohTransport {
  state: ConnectionState = 'disconnected';
  readonly #native: NativeSession;
  readonly #queues = new Map<number, NativeQueue>();
  readonly #servers = new Map<number, RequestHandler>();
  readonly #awaited = new Map<number, (outcome: Outcome) => void>();
  readonly #requests = new PendingRequests();
  readonly #listeners = new Set<(state: ConnectionState) => void>();
  readonly #ended: Promise<void>;
  #lastId = 0;
  #links = 0;

  static open(options: ZenohOptions): Promise<ZenohSession> {
    return new Promise((resolve, reject) => new ZenohSession(options, resolve, reject));
  }

  private constructor(
    options: ZenohOptions,
    opened: (session: ZenohSession) => void,
    failed: (error: Error) => void,
  ) {
    let end!: () => void;
    this.#ended = new Promise((resolve) => (end = resolve));
    const config = configOf(options);
    this.#native = new (zenohAddon().Session)(config, (event) => {
      if (event.kind === 'opened') return opened(this);
      if (event.kind !== 'closed') return this.#handle(event);
      const endpoints = `connecting to ${config.get('connect/endpoints')} and listening on ${config.get('listen/endpoints')}`;
      failed(zenohError(`open a session ${endpoints}`, event.error));
      end();
    });
  }

  onState(listener: (state: ConnectionState) => void): () => void {
    if (typeof listener !== 'function') throw invalidArgument('listener', 'a function', listener);
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  async publish(key: string, payload: Uint8Array, options: PublishOptions = {}): Promise<void> {
    this.#checkOpen();
    checkPublish(payload, options);
    const { timestamp, congestion } = options;
    const sample = outgoing(checkKey(key), payload, options);
    const seconds = timestamp === undefined ? undefined : Number(timestamp / BILLION);
    const nanoseconds = timestamp === undefined ? 0 : Number(timestamp % BILLION);
    if (congestion !== 'block') return this.#native.publish(sample, seconds, nanoseconds);

    const { error } = await this.#outcomeOf((id) =>
      this.#native.publish(sample, seconds, nanoseconds, id),
    );
    if (error !== undefined) throw zenohError('publish', error);
  }

  subscribe(
    patterns: string | readonly string[],
    options: SubscribeOptions = {},
  ): Subscription<Sample> {
    this.#checkOpen();
    const limits = queueLimits(options);
    const keys = checkPatterns(patterns);
    const id = this.#nextId();
    const subscriber = declaring(() => this.#native.subscribe(id, keys, limits));
    const queue = new NativeQueue(subscriber, limits, () => this.#queues.delete(id));
    this.#queues.set(id, queue);
    return Subscription.of(queue, options.signal);
  }

  async request(key: string, payload: Uint8Array, options: RequestOptions = {}): Promise<Sample> {
    this.#checkOpen();
    const timeout = checkRequest(payload, options);
    const request = outgoing(checkKey(key), payload, options);
    const outcome = this.#outcomeOf((id) =>
      this.#native.request(id, request, timeout + TIMEOUT_MARGIN),
    );
    const reply = outcome.then(async ({ record, error }) => {
      if (record) return sampleOf(record);
      if (error !== undefined) throw requestFailed(key, error);
      await new Promise((resolve) => setTimeout(resolve, LINK_NEWS_DELAY));
      throw noServer(key);
    });
    return this.#requests.track(key, reply, timeout, options.signal);
  }

  serve(pattern: string, handler: RequestHandler, options: ServeOptions = {}): Server {
    this.#checkOpen();
    checkPattern(pattern);
    return serverOf(handler, options, () => {
      const id = this.#nextId();
      declaring(() => this.#native.serve(id, pattern));
      this.#servers.set(id, handler);
      return () => {
        this.#servers.delete(id);
        this.#native.unserve(id);
      };
    });
  }

  close(): Promise<void> {
    if (this.state !== 'closed') {
      this.#become('closed');
      for (const queue of this.#queues.values()) queue.close();
      this.#requests.failAll(closedError());
      this.#native.close();
    }
    return this.#ended;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #checkOpen(): void {
    if (this.state === 'closed') throw closedError();
  }

  #nextId(): number {
    do this.#lastId = (this.#lastId + 1) >>> 0;
    while (this.#queues.has(this.#lastId) || this.#servers.has(this.#lastId));
    return this.#lastId;
  }

  /** The first event that the addon sends back for the id. */
  #outcomeOf(start: (id: number) => void): Promise<Outcome> {
    const id = this.#nextId();
    start(id);
    return new Promise((resolve) => this.#awaited.set(id, resolve));
  }

  #handle(event: NativeEvent): void {
    switch (event.kind) {
      case 'ready':
        return this.#queues.get(event.id)?.wake();
      case 'sent':
      case 'reply':
        this.#awaited.get(event.id)?.(event);
        return void this.#awaited.delete(event.id);
      case 'query':
        return void this.#answer(event.query, this.#servers.get(event.id), sampleOf(event.record));
      default:
        this.#links += event.kind === 'linked' ? 1 : -1;
        if (this.state === 'closed') return;
        if (this.#links <= 0)
          this.#requests.failAll(new PerceptionError('DISCONNECTED', 'The link was lost'));
        this.#become(this.#links > 0 ? 'connected' : 'disconnected');
    }
  }

  async #answer(
    query: number,
    handler: RequestHandler | undefined,
    request: Sample,
  ): Promise<void> {
    const reply = handler ? await answer(handler, request) : 'The server has closed';
    try {
      if (typeof reply === 'string') throw new Error(reply);
      this.#native.reply(query, outgoing(request.key, reply.payload, reply), false);
    } catch (error) {
      this.#native.reply(
        query,
        outgoing(request.key, Buffer.from((error as Error).message), {}),
        true,
      );
    }
  }

  #become(state: ConnectionState): void {
    if (state === this.state) return;
    this.state = state;
    for (const listener of this.#listeners) queueMicrotask(() => listener(state));
  }
}

function declaring<T>(declare: () => T): T {
  try {
    return declare();
  } catch (error) {
    throw zenohError('declare a key', error);
  }
}
