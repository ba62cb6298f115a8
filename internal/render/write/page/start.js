try {
  element("status").textContent = "Loading…";
  const [settings, faults] = await Promise.all(["settings-data", "faults-data"].map((id) => unpack(element(id).textContent)));
  element("status").hidden = true;
  new Viewer(settings, readFindings(faults, settings));
} catch (error) {
  showFailure(error);
}
