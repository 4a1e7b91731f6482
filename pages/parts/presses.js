// A server cannot start a run by itself, so the page presses hidden buttons for it.
window.lexgpPresses ??= (() => {
  const seen = new WeakSet();
  const once = (sign, button) => {
    if (!sign || seen.has(sign)) return;
    seen.add(sign);
    button?.click();
  };

  // For edges.py: when the page has been at rest for two looks, with the sidebar open.
  let before = null;
  return setInterval(() => {
    const wanted = document.querySelector(
      '[data-test-script-state="notRunning"] [data-testid="stSidebar"][data-collapsed="false"] ' +
        '[class*="st-key-edges-wanted"] button',
    );
    if (wanted === before) once(wanted, wanted);
    before = wanted;

    // For failed_downloads.py: when Streamlit says that a file could not be made.
    for (const words of document.querySelectorAll('[data-testid="stDownloadButtonError"]')) {
      once(words, document.querySelector(".st-key-failed-downloads button"));
    }
  }, 200);
})();
