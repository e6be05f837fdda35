function (address, version) {
  "use strict";
  const status = document.getElementById("live:status");
  const show = text => Object.assign(status, { textContent: text, hidden: !text });
  let events;

  // A browser allows few connections to one server, so a tab that is out of sight gives its own up.
  function follow() {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(address);
    events.onerror = () => show("report serve has stopped");
    events.onmessage = message => {
      const now = JSON.parse(message.data);
      show(now.building ? "Building…" : "");
      if (now.version !== version) {
        events.close();
        location.reload();
      }
    };
  }

  document.addEventListener("visibilitychange", follow);
  follow();
}
