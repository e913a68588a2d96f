// Streamlit's uploader drops a file that is too large without telling the server.
const UPLOAD_UNDER_WAY = "[data-testid=stFileChipIconSpinner]";
const PATIENCE_MS = 5000;

// Telling the server starts a run. That would drop its answer to where the other files are to go.
function uploadHasStarted() {
  return new Promise((resolve) => {
    const watcher = new MutationObserver(() => document.querySelector(UPLOAD_UNDER_WAY) && end());
    const timer = setTimeout(end, PATIENCE_MS);
    watcher.observe(document.body, { childList: true, subtree: true });

    function end() {
      watcher.disconnect();
      clearTimeout(timer);
      resolve();
    }
  });
}

export default function ({ data: most, setStateValue }) {
  const look = async (event) => {
    const files = [...((event.dataTransfer ?? event.target).files ?? [])];
    const names = files.filter((file) => file.size > most).map((file) => file.name);
    if (!names.length) return;
    if (names.length < files.length) await uploadHasStarted();
    setStateValue("refused", { names, at: Date.now() }); // the time tells one drop from the next
  };
  const kinds = ["change", "drop"];
  kinds.forEach((kind) => document.addEventListener(kind, look, true));
  return () => kinds.forEach((kind) => document.removeEventListener(kind, look, true));
}
