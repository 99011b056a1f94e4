"use strict";
// The way to the console: a stream of news that mends itself, and requests.

const LIVE_TICK = 1000;
const LIVE_SILENT_TICKS = 4;
const LIVE_LONGEST_REQUEST = 120 * LIVE_TICK;
const LIVE_STATUS = { none: 0, loggedOut: 401, forbidden: 403, stale: 409, gone: 410, tooSoon: 429, failed: 500 };

class LiveRefusal extends Error {
  constructor(words, status = LIVE_STATUS.none, field = null) {
    super(words);
    Object.assign(this, { status, field });
  }

  static async from(response) {
    const { error, field } = await response.json().catch(() => ({}));
    return new LiveRefusal(error ?? `The console answered with status ${response.status}.`, response.status, field);
  }

  /** Nobody objected: the console or a service is away. */
  get isFailure() {
    return this.status === LIVE_STATUS.none || this.status >= LIVE_STATUS.failed;
  }

  /** The request was not let in, and nothing is known of an earlier one. */
  get isTurnedAway() {
    return [LIVE_STATUS.loggedOut, LIVE_STATUS.forbidden, LIVE_STATUS.tooSoon].includes(this.status);
  }
}

/** Gives the answer, or throws a LiveRefusal. */
async function askConsole(call, body) {
  try {
    const response = await fetch(`api/${call}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(LIVE_LONGEST_REQUEST),
    });
    if (!response.ok) throw await LiveRefusal.from(response);
    return await response.json();
  } catch (error) {
    throw error instanceof LiveRefusal ? error : new LiveRefusal("The console does not answer.");
  }
}

/** Reads server-sent events by fetch, as an EventSource shows neither heartbeats nor why it was refused. */
class LiveLink {
  constructor({ onNews, onLoss, onTick }) {
    Object.assign(this, { onNews, onLoss, onTick });
    this.silentTicks = 0;
    this.attempt = null;
  }

  async run() {
    setInterval(() => this.tick(), LIVE_TICK);
    addEventListener("offline", () => this.attempt.abort());
    for (;;) {
      this.attempt = new AbortController();
      this.silentTicks = 0;
      const error = await this.listen().catch((thrown) => thrown);
      this.attempt.abort();
      this.onLoss(error instanceof LiveRefusal ? error : new LiveRefusal("The console does not answer."));
      await new Promise((resolve) => setTimeout(resolve, LIVE_TICK));
    }
  }

  /** Ticks are counted, not time, so that a long drawing is not taken for a lost link. */
  tick() {
    if (++this.silentTicks > LIVE_SILENT_TICKS) this.attempt.abort();
    this.onTick();
  }

  async listen() {
    const response = await fetch("api/stream", { signal: this.attempt.signal, cache: "no-store" });
    if (!response.ok) throw await LiveRefusal.from(response);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      this.silentTicks = 0;
      rest += piece.value;
      if (!piece.value.includes("\n")) continue;
      const events = rest.split("\n\n");
      rest = events.pop();
      events.forEach((event) => this.hear(event));
    }
  }

  /** A page that cannot show the news must not pass for live. */
  hear(event) {
    const [, kind, data] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
    try {
      if (kind) this.onNews(kind, JSON.parse(data));
    } catch (error) {
      reportError(error);
      throw new LiveRefusal("This page could not show the latest news. Reload it.");
    }
  }
}
