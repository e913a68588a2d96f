// Keeps this tab's analysis in IndexedDB, and hands it back to a new session. See keeper.py.
//
// "analyses" has a description for each tab and slot ("own" or "example"). "files" has the packed
// tables by their checksum, so that a change of options stores no table again.
const DATABASE = "fdr-explorer";
const TAB_KEY = "fdr-explorer-tab";
const SLOTS = ["own", "example"];
const DAY_MS = 24 * 60 * 60 * 1000;
const DIGEST_LENGTH = 64;
const PATIENCE_MS = 5000;

// It outlives the component, which is mounted anew on each page.
const memory = (window.fdrKeeper ??= { queue: Promise.resolve(), said: new Set() });

function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function openDatabase() {
  const request = indexedDB.open(DATABASE, 1);
  request.onupgradeneeded = () => {
    request.result.createObjectStore("analyses");
    request.result.createObjectStore("files");
  };
  const tooLate = new Promise((_, reject) => setTimeout(reject, PATIENCE_MS, new Error("no answer")));
  return Promise.race([outcome(request), tooLate]);
}

// Runs `work(analyses, files)` as one transaction, which is stored whole or not at all.
async function transact(work) {
  const database = await openDatabase();
  try {
    const transaction = database.transaction(["analyses", "files"], "readwrite");
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const stores = ["analyses", "files"].map((name) => transaction.objectStore(name));
    const [result] = await Promise.all([work(...stores), ended]);
    return result;
  } finally {
    database.close();
  }
}

// A duplicated tab starts with the other's name. So all but a reload take a new name, and a copy.
async function nameThisTab() {
  const earlier = sessionStorage.getItem(TAB_KEY);
  const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
  if (earlier && isReload) return earlier;
  const name = crypto.getRandomValues(new Uint32Array(4)).join("-");
  if (earlier) {
    await transact(async (analyses) => {
      for (const slot of SLOTS) {
        const kept = await outcome(analyses.get([earlier, slot]));
        if (kept) analyses.put(kept, [name, slot]);
      }
    });
  }
  sessionStorage.setItem(TAB_KEY, name);
  return name;
}

async function eraseExpired(analyses, files, days) {
  const keys = await outcome(analyses.getAllKeys());
  const all = await outcome(analyses.getAll());
  const filesInUse = new Set();
  all.forEach((kept, place) => {
    if (Date.now() - kept.at < days * DAY_MS) filesInUse.add(kept.files);
    else analyses.delete(keys[place]);
  });
  for (const digest of await outcome(files.getAllKeys())) {
    if (!filesInUse.has(digest)) files.delete(digest);
  }
}

function asBase64(bytes) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes]));
  });
}

async function lookUp({ slot, address }) {
  const [kept, zip] = await transact(async (analyses, files) => {
    const found = await outcome(analyses.get([memory.tab, slot]));
    return [found, found?.files && (await outcome(files.get(found.files)))];
  });
  // A link to an example must give what it says, and not what this tab last did with that example.
  if (slot === "example") return kept?.address === address ? kept : null;
  return zip ? { ...kept, zip: await asBase64(zip) } : null;
}

// Gives whether the files of this analysis are there.
function store({ slot, ...kept }, days) {
  return transact(async (analyses, files) => {
    const earlier = await outcome(analyses.get([memory.tab, slot]));
    if (kept.document) analyses.put({ ...kept, at: Date.now() }, [memory.tab, slot]);
    else analyses.delete([memory.tab, slot]);
    if (earlier?.files !== kept.files) await eraseExpired(analyses, files, days);
    return !kept.files || (await outcome(files.count(kept.files))) > 0;
  });
}

function storeFiles(bytes) {
  const digest = new TextDecoder().decode(bytes.subarray(0, DIGEST_LENGTH));
  return transact(async (_, files) => files.put(bytes.slice(DIGEST_LENGTH), digest));
}

function reply(message) {
  memory.send("reply", { session: memory.orders.session, ...message });
}

// True only the first time in a session that it is asked about this.
function isNew(subject) {
  const key = `${memory.orders.session} ${subject}`;
  return !memory.said.has(key) && Boolean(memory.said.add(key));
}

async function follow(orders) {
  const mustErase = orders.timesForgotten && isNew(`forget ${orders.timesForgotten}`);
  if (mustErase || isNew("expiry")) {
    await transact((analyses, files) => eraseExpired(analyses, files, mustErase ? 0 : orders.days));
  }
  if (!orders.days) return;
  memory.tab ??= await nameThisTab();
  if (orders.ask) {
    const kept = await lookUp(orders.ask);
    if (kept || orders.ask.slot === "own") return reply({ kept });
  }
  if (orders.keep && !(await store(orders.keep, orders.days))) awaitFiles(orders.keep.files);
}

// They follow the first description of them, unless that run of the page was cut short.
function awaitFiles(digest) {
  clearTimeout(memory.timer);
  memory.timer = setTimeout(enqueue, PATIENCE_MS, async () => {
    const isThere = await transact((_, files) => outcome(files.count(digest)));
    const isWanted = memory.orders.keep?.files === digest && memory.refused !== digest;
    if (!isThere && isWanted) reply({ lacksFiles: true });
  });
}

function reportTrouble(error) {
  const { ask, keep } = memory.orders;
  const trouble = error?.name === "QuotaExceededError" ? "full" : "blocked";
  memory.refused = keep?.files;
  if (ask?.slot === "own") reply({ kept: null });
  else if (keep?.files && isNew(`trouble ${keep.files}`)) reply({ trouble });
}

function enqueue(work) {
  memory.queue = memory.queue.then(work).catch(reportTrouble);
}

// After a lost connection the server may have a new, empty session, and runs no page until asked.
function wakeServerOnReconnecting() {
  const app = document.querySelector("[data-test-connection-state]");
  if (!app || memory.watcher) return;
  memory.watcher = new MutationObserver(() => {
    if (app.dataset.testConnectionState === "CONNECTED") reply({});
  });
  memory.watcher.observe(app, { attributeFilter: ["data-test-connection-state"] });
}

export default function ({ data, setTriggerValue }) {
  if (data instanceof Uint8Array) return enqueue(() => storeFiles(data));
  memory.orders = data;
  memory.send = setTriggerValue;
  wakeServerOnReconnecting();
  enqueue(() => follow(data));
}
