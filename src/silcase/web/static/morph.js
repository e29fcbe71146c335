// Bring `old` into line with `fresh`, so that focus, scrolling and half-typed text survive.
export function morph(old, fresh, typedIn) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.hasAttribute("data-keep")) return;
  const value = fresh.value;
  const isViewState = (name) => ["open", "aria-expanded", "data-open"].includes(name);
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && !isViewState(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !isViewState(name)) old.setAttribute(name, value);
  }
  const wanted = new Map([...fresh.children].map((child) => [child.id, child.nodeName]));
  for (const child of [...old.children]) {
    if (child.id && wanted.get(child.id) !== child.nodeName) child.remove();
  }
  const known = new Map([...old.children].map((child) => [child.id, child]));
  let cursor = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    const match = child.id ? known.get(child.id) : cursor?.nodeName === child.nodeName && !cursor.id && cursor;
    if (match && child.id) {
      while (cursor && cursor !== match && !cursor.id) {
        const spare = cursor;
        cursor = cursor.nextSibling;
        spare.remove();
      }
    }
    // An element that is moved loses the focus, so the others make way for the one that has it.
    if (match && match !== cursor && match.contains(document.activeElement)) {
      const passed = [];
      for (; cursor !== match; cursor = cursor.nextSibling) passed.push(cursor);
      match.after(...passed);
    }
    if (match && match === cursor) cursor = cursor.nextSibling;
    else old.insertBefore(match || child, cursor);
    if (match) morph(match, child, typedIn);
  }
  while (cursor) {
    const spare = cursor;
    cursor = cursor.nextSibling;
    spare.remove();
  }
  if (old.matches(":is(input, select, textarea)[data-do]") && !typedIn.has(old) && old.value !== value) old.value = value;
}
