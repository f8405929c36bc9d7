package io.massmap.benchmarks.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.massmap.benchmarks.report.Measurement.Kind;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class ReportTest {
  private static final Setup SETUP = new Setup("2 cores", "abc", 1);
  private static final Measurement JOIN =
      new Measurement(
          "Join",
          Kind.SPEEDUP,
          5.0,
          "s",
          new Series("massmap", List.of(5.0, 3.0, 4.0)),
          List.of(Series.of("slow", 30), new Series("fast", List.of(23.0, 24.0, 40.0))));

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {"0.012345 0.0123", "2.5 2.5", "9.996 10", "100 100", "21345 21,300", "0 0"})
  void figuresHaveThreeDigits(double value, String text) {
    assertThat(Figures.format(value)).isEqualTo(text);
  }

  @Test
  void medianOfAnEvenCountIsBetweenTheMiddleTwo() {
    assertThat(new Series("a", List.of(9.0, 1.0, 2.0, 4.0)).median()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({
    "SPEEDUP, 4, 4, false",
    "SPEEDUP, 4.1, 4, true",
    "COST, 0.25, 0.25, false",
    "COST, 0.2, 0.25, true",
    "AMOUNT, 2, 2, false",
    "AMOUNT, 1.9, 2, true"
  })
  void targetIsAFloorOrACeiling(Kind kind, double target, double outcome, boolean missed) {
    Measurement row = row("Work", kind, target, 2, 8);
    assertThat(row.outcome()).isEqualTo(outcome);
    assertThat(row.summary()).contains(missed ? "(misses the target" : "(meets the target");
  }

  @Test
  void tableComparesWithTheBestPeerAndShowsAll() {
    Measurement tail = Measurement.amount("Tail", 8.0, "bytes", Series.of("massmap", 9));
    assertThat(Markdown.render(List.of(result("join", SETUP, JOIN, tail))))
        .containsSubsequence(
            "## Speed",
            "| Join | 6× | 4 s (3–5) | fast 24 s (23–40), slow 30 s | `join` | 1g |",
            "## Cost and growth",
            "| Tail | 9 bytes | 9 bytes |",
            "Measured on 2 cores, build abc.");
  }

  @Test
  void tableSaysWhichPartsHadAnotherSetup() {
    Setup small = new Setup("2 cores", "def", 0.01);
    assertThat(Markdown.render(List.of(result("join", SETUP, JOIN), result("skew", small, JOIN))))
        .contains("- join: on 2 cores, build abc.")
        .contains("- skew: on 2 cores, build def, at 0.01 times the stated sizes.");
  }

  @Test
  void paybackIsTheExportOverTheSavingOfOneJoin() {
    Result export = result("export", SETUP, row("Export", Kind.SPEEDUP, 1.0, 10, 12));
    Result payback = Payback.of(export, result("join", SETUP, JOIN)).orElseThrow();
    assertThat(payback.measurements().get(0).outcome()).isEqualTo(0.5);

    Measurement loss = row("Join", Kind.SPEEDUP, null, 3, 2);
    assertThat(Payback.of(export, result("join", SETUP, loss))).isEmpty();
    assertThat(Payback.of(export, result("join", new Setup("2 cores", "def", 1), JOIN))).isEmpty();
  }

  @Test
  void chartIsXmlWithAProportionalBarForEachChosenPart() throws Exception {
    Measurement loss = row("a < b & c", Kind.SPEEDUP, null, 2, 1);
    Measurement size = row("Size", Kind.COST, null, 2, 1);
    byte[] svg =
        Chart.render(
                List.of(
                    result("join", SETUP, JOIN, loss),
                    result("tpch", SETUP, size, loss),
                    result("skew", SETUP, JOIN)))
            .getBytes(UTF_8);
    NodeList bars =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg))
            .getElementsByTagName("rect");

    assertThat(bars.getLength()).isEqualTo(2);
    Element won = (Element) bars.item(0);
    Element lost = (Element) bars.item(1);
    assertThat(Double.parseDouble(won.getAttribute("width")))
        .isEqualTo(12 * Double.parseDouble(lost.getAttribute("width")));
    assertThat(won.getAttribute("fill")).isNotEqualTo(lost.getAttribute("fill"));
  }

  @Test
  void runningAPartAgainReplacesOnlyItsResult(@TempDir Path output) throws Exception {
    ResultFolder folder = new ResultFolder(output);
    Result newer = result("join", SETUP, row("Join", Kind.SPEEDUP, null, 1, 2));
    folder.write(result("join", SETUP, JOIN));
    folder.write(result("skew", SETUP, JOIN));
    folder.write(newer);

    assertThat(folder.read("join")).contains(newer);
    assertThat(folder.read("skew")).contains(result("skew", SETUP, JOIN));
    assertThat(folder.read("scan")).isEmpty();
  }

  private static Measurement row(String work, Kind kind, Double target, double ours, double peer) {
    return new Measurement(
        work, kind, target, "s", Series.of("massmap", ours), List.of(Series.of("peer", peer)));
  }

  private static Result result(String part, Setup setup, Measurement... rows) {
    return new Result(part, setup, "1g", List.of(rows));
  }
}
