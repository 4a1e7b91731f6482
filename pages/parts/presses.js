// A server cannot start a run by itself, so the page presses hidden buttons for it.
window.lexgpPresses ??= (() => {
  // Streamlit would send whatever else happens at the moment of the edges' press as part of it, and
  // redraw only the edges. Three quiet looks outlast the 200 ms after which a slider reports.
  let quiet = 0;
  for (const input of ["keydown", "keyup", "pointerdown", "pointerup", "input", "click"]) {
    addEventListener(input, () => (quiet = 0), true);
  }

  const seen = new WeakSet();
  const once = (sign, button) => {
    if (seen.has(sign)) return;
    seen.add(sign);
    button?.click();
  };

  const look = () => {
    // For failed_downloads.py: when Streamlit says that a file could not be made. It comes first, so
    // that its click ends the quiet.
    for (const words of document.querySelectorAll('[data-testid="stDownloadButtonError"]')) {
      once(words, document.querySelector(".st-key-failed-downloads button"));
    }

    // For edges.py: when the page is at rest, with the sidebar open.
    const wanted = document.querySelector(
      '[data-test-script-state="notRunning"] [data-testid="stSidebar"][data-collapsed="false"] ' +
        '[class*="st-key-edges-wanted"] button',
    );
    quiet = wanted ? quiet + 1 : 0;
    if (quiet >= 3) once(wanted, wanted);
    return setTimeout(look, 200);
  };
  return look();
})();
