import { expect, test } from "vitest";
import { html } from "./html.js";
import { dataTable } from "./table.js";

test("values are escaped, in attributes and lists too, and nested templates are not escaped twice", () => {
  const text = `<b a="1">&'`;
  const escaped = "&#60;b a=&#34;1&#34;&#62;&#38;&#39;";
  expect(html`<i title="${text}">${[text, html`<u>${text}</u>`, false, null, 0]}</i>`.markup).toBe(
    `<i title="${escaped}">${escaped}<u>${escaped}</u>0</i>`,
  );
});

test("a table's data cannot close its own script, and empty columns are dropped", () => {
  const { markup } = dataTable("loads", [{ title: "Id", kind: "text" }, { title: "Miles" }], [["</script><!--", null]]);
  expect(markup.match(/<\/script>|<!--/g)).toEqual(["</script>"]);
  expect(markup).not.toContain("Miles");
});
