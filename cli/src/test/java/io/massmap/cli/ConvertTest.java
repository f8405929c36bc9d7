package io.massmap.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.massmap.format.api.LookupTable;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows from text, as people save it. */
class ConvertTest {
  private static final String HEADER = "id,full name\n";
  private static final String CSV = HEADER + "007,\"Zoë \"\"Z\"\"\nB\"\n7,\n";
  private static final String FIRST = "{\"id\": \"007\", \"full name\": \"Zoë \\\"Z\\\"\\nB\"}";
  private static final String SECOND = "{\"full name\": null, \"id\": 7}";
  private static final String ARRAY = "[" + FIRST + ", " + SECOND + "]";

  @TempDir Path folder;

  private Invocation convert(byte[] content, String flags) throws IOException {
    Path input = Files.write(folder.resolve("sample"), content);
    return Invocation.of(
        Stream.concat(
                Stream.of("convert", "-i", input, "-o", output()),
                Arrays.stream(("--key id " + flags).strip().split(" ")))
            .toArray());
  }

  private Path output() {
    return folder.resolve("out.massmap");
  }

  private static Arguments text(String name, String content, String more) {
    return argumentSet(name, content.getBytes(UTF_8), more);
  }

  static Stream<Arguments> spellings() {
    return Stream.of(
        text("byte-order mark", "\uFEFF" + CSV, ""),
        text("semicolons", CSV.replace(',', ';'), ""),
        text("a line that names the separator", "sep=;\n" + CSV.replace(',', ';'), ""),
        text("mixed line ends", CSV.replace("name\n", "name\r\n").replace("\"\n7", "\"\r7"), ""),
        text("stray spaces", CSV.replace(",", " , "), ""),
        text("other names", CSV.replace(HEADER, "\"ID\u00a0\",\"Full\n Name\"\n"), ""),
        text("blank rows", "\n" + CSV + "  \n,\n\u001a", ""),
        text("title", "Customers, \n\"5\" of them\n,\n" + CSV, ""),
        text("title that names the key", "ID\n" + CSV, ""),
        text("title like a row", "Exported,today\n" + CSV, "--header-line 2"),
        text("title in brackets", "[2024] report\n" + CSV, ""),
        text("rule under the header", CSV.replace(HEADER, HEADER + "--,---------\n"), ""),
        text("header twice", CSV.replace("\n7,", "\n\uFEFF" + HEADER + "7,"), ""),
        text("quoted header twice", CSV.replace("\n7,", "\n\uFEFF\"id\",\"full name\"\n7,"), ""),
        text("rule for a short name", CSV.replace(HEADER, HEADER + "-,---------\n"), ""),
        text("header twice, in capitals", CSV.replace("\n7,", "\nID,Full Name\n7,"), ""),
        text("empty columns", CSV.replace("name\n", "name,,\n").replace("B\"", "B\",,,"), ""),
        text("short rows", CSV.replace("7,\n", "7\n"), "--short-rows"),
        text("totals", CSV + "Total,2\n", "--skip-last 1"),
        text("no key", CSV + ",x\n", "--on-null-key drop"),
        text("duplicates", CSV + "007,later\n", "--on-duplicate first"),
        text("backslashes", CSV.replace("\"\"", "\\\""), "--quotes backslash"),
        text("another delimiter", CSV.replace(',', '~'), "--delimiter ~"),
        text("JSON Lines", FIRST + "\r\n\r\n" + SECOND.replace("id", "ID"), ""),
        text("JSON array", "\uFEFF[\n" + FIRST + ",\n" + SECOND + "\n]", ""),
        text("JSON in a wrapper", "{\"data\": " + ARRAY + "}", ""),
        text(
            "JSON in a wrapper with more members",
            "{\"links\": [{\"to\": 1}], \"result\": {\"n\": 2, \"rows\": "
                + ARRAY
                + "}, \"end\": NaN}",
            ""),
        text(
            "JSON beside metadata", "{\"users\": " + ARRAY + ", \"meta\": {\"rows\": [1, 2]}}", ""),
        text(
            "JSON in a wrapper with an id", "{\"id\": 9, \"a.b\": " + ARRAY + "}", "--records a.b"),
        text(
            "pages of JSON",
            "{\"data\": [" + FIRST + "]}\n{\"data\": [" + SECOND + "]}\n{\"data\": []}",
            "--records data"),
        text("NaN for a key", FIRST + SECOND + "{\"id\": NaN}", "--on-null-key drop"),
        text("UTF-8, though another is named", CSV, "--encoding windows-1252"),
        argumentSet("code page", CSV.getBytes(ISO_8859_1), "--encoding windows-1252"),
        argumentSet("UTF-16 and tabs", ("\uFEFF" + CSV.replace(',', '\t')).getBytes(UTF_16LE), ""),
        argumentSet("UTF-16 with no mark", CSV.getBytes(UTF_16LE), "--encoding UTF-16LE"),
        argumentSet("UTF-16 JSON", (FIRST + SECOND).getBytes(UTF_16), ""));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameFile(byte[] content, String flags) throws IOException {
    convert(CSV.getBytes(UTF_8), "").lines();
    byte[] clean = Files.readAllBytes(output());
    Files.delete(output());
    convert(content, flags).lines();
    assertThat(Invocation.of("get", output(), "007", "7").lines())
        .containsExactly(
            "{\"key\":\"007\",\"value\":{\"full name\":\"Zoë \\\"Z\\\"\\nB\"}}",
            "{\"key\":\"7\",\"value\":{\"full name\":null}}");
    assertThat(output()).hasBinaryContent(clean);
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        text("empty", " \n", "is empty"),
        text(
            "no such column",
            "number;name\n1;a\n",
            "no header that names [id]; the likely header is [number, name]"),
        text("the key's name in a row", "a,b\n1,2\nid,3\n", "line 1: this looks like a row"),
        text(
            "short row",
            CSV + "8\n",
            "line 5: expected 2 fields as in the header [id, full name], found 1"),
        text(
            "long row",
            "Title\n" + CSV + "8,1,5\n",
            "line 6: expected 2 fields as in the header [id, full name], found 3"),
        text("open quote", CSV + "8,\"a\n9,b\n", "line 5: a quoted field"),
        text("column twice", "id,ID\n1,2\n", "'ID' twice"),
        text("two delimiters", "id,a;id\n1,2;3\n", "--delimiter"),
        text("totals", CSV + "TOTAL,2\n", "line 5: 'TOTAL' looks like a row of totals"),
        text("no key", CSV + ",x\n", "line 5: the key 'id' is empty"),
        text("duplicates", CSV + "007,later\n", "\"007\": lines 2, 5"),
        text("totals and a remark", CSV + "Total (2),2\nExported,\n", "--skip-last 2"),
        text(
            "header in another order",
            CSV + "full name,id\nx,8\n",
            "line 5: the header is repeated"),
        text("title with the key's name", "Sorted by,id,\nid,a,b\n1,2,3\n", "--header-line"),
        text("ditto marks", "id\tcity\n1\t\"\n2\t\"\n", "line 2: a quoted field seems to contain"),
        text(
            "ditto marks and commas",
            "id,city\n1,\"\n\n2,\"\n",
            "line 2: a quoted field seems to contain"),
        text("Spark's backslash", "id,user\n1,\"Smith, CORP\\\\js\"\n", "--quotes backslash"),
        text("a second table", CSV + "\nid,price\n8,3\n", "line 6: this looks like the header"),
        text("a second table with a title", CSV + ",\nOrders,\nID,price\n", "line 7: this looks"),
        text("a second table with no gap", CSV + "id,price\n8,3\n", "--keep-lookalikes"),
        text("a second table with no key", CSV + "\nfull name,price\nx,3\n", "line 6: this looks"),
        text("totals in German", CSV + "Gesamt,2\n", "--skip-last 1"),
        text("Parquet", "PAR1\u0015\u0004", "not a Parquet file, or is truncated"),
        text("RAR", "Rar!\u001a\u0007", "Decompress it"),
        text("a header in one column", "id\nen\nid\nfr\n", "line 3: this looks like the header"),
        text("a header over numbers", "id,n\nen,1\nid,price\n", "line 3: this looks like the"),
        text("a header among codes", "id,a\neng,x\nfra,y\nid,b\n", "line 4: this looks like the"),
        text("a header with a known name", "id,a,b\nen,x,y\nid,B,c\n", "line 3: this looks like"),
        text("a header after a gap", "id,a\nen,x\n\nid,b\nfr,y\n", "line 4: this looks like the"),
        argumentSet(
            "two encodings",
            "id,name\n1,JosÃ©\n2,Köln\n".getBytes(ISO_8859_1),
            "line 3: this is not UTF-8 text, though earlier lines are"),
        text("code fence", "```json\n" + FIRST, "line 1: a comment or a code fence"),
        text("a file that is converted", "MASSMAP!", "already a massmap file"),
        argumentSet(
            "code page",
            CSV.getBytes(ISO_8859_1),
            "line 2: this is not UTF-8 text. Name its encoding, as in --encoding windows-1252"),
        argumentSet("UTF-16 with no mark", CSV.getBytes(UTF_16LE), "--encoding UTF-16LE"),
        argumentSet("spreadsheet", HexFormat.of().parseHex("d0cf11e0"), "Save it as CSV"));
  }

  static Stream<Arguments> jsonMistakes() {
    return Stream.of(
        text("cut JSON", "[" + FIRST + ",\n" + SECOND, "line 2: not valid JSON"),
        text("JSON field twice", "{\"id\": 1, \"id\": 2}", "'id' twice"),
        text("JSON of arrays", "[[1, 2]]", "expected a JSON object"),
        text("JSON in a wrapper", "{\"data\": [{\"ref\": 1}]}", "no field 'id' among [ref]"),
        text(
            "two wrapped arrays", "{\"a\": " + ARRAY + ", \"b\": " + ARRAY + "}", "[a, b]. Choose"),
        text(
            "a wrapper with no rows",
            "{\"error\": \"denied\", \"data\": []}",
            "no rows under 'data'"),
        text(
            "errors and null",
            "{\"data\": null, \"faults\": [{\"id\": 1}]}",
            "no rows under 'data'"),
        text(
            "errors alone",
            "{\"data\": {\"a\": null}, \"errors\": [{\"id\": 1}]}",
            "--records errors"),
        text(
            "rows of metadata",
            "{\"data\": [], \"meta\": {\"items\": [{\"id\": 1}]}}",
            "no rows under 'data'"),
        text("pages with no flag", "{\"data\": []}\n{\"data\": []}", "with --records"),
        text(
            "errors and no rows",
            "{\"data\": [], \"errors\": [{\"id\": 1}]}",
            "no rows under 'data'"),
        text(
            "a wrapper of other values",
            "{\"data\": [" + FIRST + ",\n5]}",
            "line 2: expected a JSON object"),
        text("a wrapper that is cut", "{\"data\": [" + FIRST, "not valid JSON"),
        text("NaN for a key", "{\"id\": NaN}", "the key 'id' is NaN"),
        text("a number past any double", "{\"id\": 1, \"n\": 1e999}", "the number 1e999"),
        text(
            "a wide integer",
            "{\"id\": 1, \"n\": 99999999999999999999}",
            "line 1: the number 99999999999999999999"),
        text("half a character", "\n{\"id\": \"\\ud83d\"}", "line 2: a string has an unpaired"),
        text(
            "deep JSON",
            "{\"id\": 1, \"n\":" + "[".repeat(500) + "]".repeat(500) + "}",
            "nested more than 128"));
  }

  @ParameterizedTest
  @MethodSource({"mistakes", "jsonMistakes"})
  void aMistakeIsNamedAndLeavesTheOutputAlone(byte[] content, String cause) throws IOException {
    Files.writeString(output(), "earlier");
    Invocation run = convert(content, "");
    assertThat(run.failure()).contains("sample", cause);
    assertThat(run.out()).isEmpty();
    assertThat(output()).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("sample", "out.massmap");
  }

  @Test
  void backslashesEscapeOnlyInsideQuotes() throws IOException {
    convert("id,a,b\n1,\\\\c\\new,\"\\\"d\\table\\\\\"\n".getBytes(UTF_8), "--quotes backslash")
        .lines();
    assertThat(Invocation.of("get", output(), 1).lines())
        .containsExactly(
            "{\"key\":\"1\",\"value\":{\"a\":\"\\\\\\\\c\\\\new\",\"b\":\"\\\"d\\\\table\\\\\"}}");
  }

  @Test
  void whatOnlyLooksDoubtfulCanBeKept() throws IOException {
    convert("id,a\n1,\"x\ny, \\\\\"\nid,b\n".getBytes(UTF_8), "--quotes doubled --keep-lookalikes")
        .lines();
    assertThat(Invocation.of("get", output(), 1, "id").lines())
        .containsExactly(
            "{\"key\":\"1\",\"value\":{\"a\":\"x\\ny, \\\\\\\\\"}}",
            "{\"key\":\"id\",\"value\":{\"a\":\"b\"}}");
    convert("id,path\n1,\"\\\\host\\a, b\"\n".getBytes(UTF_8), "").lines();
    assertThat(Invocation.of("get", output(), 1).out()).contains("\\\\\\\\host\\\\a, b");
  }

  @Test
  void rowsThatLookLikeARuleOrAHeaderCanBeKept() throws IOException {
    byte[] content = "id,name\r\r\n===,==\r\r\nID,Idaho\r\r\n".getBytes(UTF_8);
    assertThat(convert(content, "").failure()).contains("--keep-lookalikes");
    convert(content, "--keep-lookalikes").lines();
    assertThat(Invocation.of("get", output(), "===", "ID").lines()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,name\nen,English\nid,Indonesian\nfr,French\n",
        "id,name\nid,Indonesian\nen,English\n",
        "id,name,speakers\nen,English,15\nid,Indonesian,NA\n",
        "id,name,speakers\nen,English,15\nid,Indonesian,#N/A\n",
        "id,name\r\r\nen,English\r\r\nid,Indonesian\r\r\n",
        "id,name,since\nen,English,2024-01-31\n,,\nid,Indonesian,2023-12-01\n",
        "id,name\nen,English 2\nid,Indonesian\n",
        "name;id;speakers\nChinese;zh-Hant;9\nSpanish;es-419;5\nIndonesian;id;2\n",
        "id,name\nen,English\nid,name\nid,Indonesian\nid,name\n"
      })
  void aKeyMayBeSpelledLikeItsColumn(String content) throws IOException {
    assertThat(convert(content.getBytes(UTF_8), "").err()).contains("is read as a row");
    assertThat(Invocation.of("get", output(), "id").lines())
        .singleElement()
        .asString()
        .contains("Indonesian");
  }

  @Test
  void anObjectWithTheKeyStaysOneRow() throws IOException {
    byte[] content = "{\"id\": 9, \"data\": [{\"id\": 1}]}".getBytes(UTF_8);
    assertThat(convert(content, "").err()).contains("add --records data");
    assertThat(Invocation.of("dump", output()).lines())
        .containsExactly("{\"key\":\"9\",\"value\":{\"data\":[{\"id\":1}]}}");
    assertThat(convert(content, "--records rows").failure()).contains("no array 'rows'");
  }

  @Test
  void numbersThatAreNotFiniteAreStoredAsDoubles() throws IOException {
    String numbers = "[NaN, Infinity, -Infinity]";
    List<Double> expected = List.of(Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    convert(("{\"id\": \"a\", \"n\": " + numbers + "}").getBytes(UTF_8), "").lines();
    assertThat(storedValue("a")).isEqualTo(Map.of("n", expected));
    Invocation.withInput("{\"a\": " + numbers + "}", false, "convert", "-i", "-", "-o", output())
        .lines();
    assertThat(storedValue("a")).isEqualTo(expected);
  }

  private Object storedValue(String key) throws IOException {
    try (LookupTable table = LookupTable.open(output())) {
      return table.get(key).orElseThrow().values().get("value");
    }
  }

  @Test
  void recordedColumnsChangeNoEntryOfACsv() throws IOException {
    convert(CSV.getBytes(UTF_8), "").lines();
    List<String> plain = Invocation.of("dump", output()).lines();
    assertThat(convert(CSV.getBytes(UTF_8), "--columns").out()).contains("full name");
    assertThat(Invocation.of("dump", output()).lines()).isEqualTo(plain);
    assertThat(Invocation.of("convert", "-i", "-", "-o", output(), "--columns").status())
        .isEqualTo(Main.BAD_FLAGS);
  }

  @Test
  void aCodePageThatPassesForUtf8CanBeForced() throws IOException {
    byte[] content = "id,name\n1,谢平\n".getBytes(Charset.forName("GBK"));
    assertThat(convert(content, "--encoding GBK").err()).contains("add --force-encoding");
    assertThat(convert(content, "--encoding GBK --force-encoding").err()).doesNotContain("UTF-8");
    assertThat(Invocation.of("get", output(), 1).out()).contains("谢平");
    for (String plain : List.of("id\n1\n", "\uFEFF" + CSV)) {
      assertThat(convert(plain.getBytes(UTF_8), "--encoding GBK").err()).doesNotContain("UTF-8");
    }
  }

  @Test
  void aFlagThatCannotApplyIsNeverSilent() throws IOException {
    for (String flags :
        List.of(
            "--force-encoding",
            "--encoding foo",
            "--skip-last -1",
            "--delimiter \"",
            "--delimiter \\")) {
      assertThat(convert(CSV.getBytes(UTF_8), flags).status()).isEqualTo(Main.BAD_FLAGS);
    }
    assertThat(convert(FIRST.getBytes(UTF_8), "--skip-last 1").err()).contains("is JSON");
  }

  @Test
  void nothingThatAUserHasIsLost() throws IOException {
    Files.writeString(output(), CSV);
    Files.setPosixFilePermissions(output(), PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), output());
    assertThat(Invocation.of("convert", "-i", link, "-o", output(), "--key", "id").err())
        .contains("would replace the input");
    assertThat(convert("{\"idd\": 1}".getBytes(UTF_8), "--on-null-key drop").failure())
        .contains("no row with a value for [id]");
    assertThat(convert(CSV.getBytes(UTF_8), "--skip-last 2").failure()).contains("Lower it");
    assertThat(Invocation.of("get", output(), 7).failure()).contains("if it is text, convert it");
    assertThat(output()).hasBinaryContent(CSV.getBytes(UTF_8));

    convert(CSV.getBytes(UTF_8), "").lines();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(output())))
        .isEqualTo("rw-------");
  }

  @Test
  void aDumpOfOneRowCanBePipedBack() {
    String dump = "{\"key\":\"a\",\"value\":1}";
    Invocation.withInput(dump, false, "convert", "-i", "-", "-o", output()).lines();
    assertThat(Invocation.of("dump", output()).lines()).containsExactly(dump);
  }

  @Test
  void severalKeyColumnsFromStandardInputWithAProgressBar() {
    Invocation run =
        Invocation.withInput(
            "a\tB\tC\n1\tx\tfirst\n1\tx\tlast\n",
            true,
            "convert",
            "-i",
            "-",
            "-o",
            output(),
            "--key",
            "b,a",
            "--on-duplicate",
            "last",
            "--keep-case");
    assertThat(run.err()).contains("reading [", "writing [", "100%");
    assertThat(Invocation.of("get", output(), "[\"x\", 1]").lines())
        .containsExactly("{\"key\":[\"x\",\"1\"],\"value\":{\"C\":\"last\"}}");
    assertThat(Invocation.of("get", output(), "x").failure()).contains("JSON array");
  }

  @Test
  void theIeeeRegistryConvertsOnceToldWhatToDoWithDuplicates() {
    Path registry = Path.of("/usr/share/ieee-data/oui.csv");
    assumeTrue(Files.exists(registry), "the package ieee-data is not installed");
    assertThat(
            Invocation.of("convert", "-i", registry, "-o", output(), "--key", "Assignment")
                .failure())
        .contains("--on-duplicate", "\"080030\": lines");
    Invocation.of(
            "convert",
            "-i",
            registry,
            "-o",
            output(),
            "--key",
            "Assignment",
            "--on-duplicate",
            "keep")
        .lines();
    assertThat(Invocation.of("get", output(), "00000C").lines())
        .singleElement()
        .asString()
        .contains("\"Cisco Systems, Inc\"");
    assertThat(Invocation.of("get", output(), "080030").lines()).hasSize(3);
  }
}
