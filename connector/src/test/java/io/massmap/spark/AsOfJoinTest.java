package io.massmap.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;

/** As-of joins, against Spark's own over Parquet. */
class AsOfJoinTest extends SparkSuite {
  private Dataset<Row> trades;

  /** Quotes lie 30 apart and trades on even numbers, so that no trade is midway. */
  private Dataset<Row> createQuotes(String... options) {
    trades =
        parquet(
            "trades",
            range(120, "id AS n", "id % 4 AS sym", "IF(id = 7, NULL, id * 6 - 60) AS time"));
    return table(
        "quotes",
        range(60, "id % 3 AS symbol", "id DIV 3 * 30 AS at", "id % 7 AS bid"),
        Stream.concat(Stream.of("key=symbol", "range=at", "parts=5"), Stream.of(options))
            .toArray(String[]::new));
  }

  private Plan assertAsSparks(AsOf asOf, UnaryOperator<Dataset<Row>> side, String type) {
    Dataset<Row> actual =
        asOf.join(trades, side.apply(sql("TABLE #quotes")), expr("sym = symbol"), type);
    Rows.assertSame(
        type,
        actual,
        asOf.join(trades, side.apply(SPARK.table("reference_quotes")), expr("sym = symbol"), type));
    return Plan.of(actual);
  }

  @Test
  void takesTheClosestRowInEachDirection() {
    createQuotes();
    for (AsOf asOf :
        List.of(
            AsOf.backward(col("time"), col("at")),
            AsOf.forward(col("time"), col("at")),
            AsOf.nearest(col("time"), col("at")))) {
      assertAsSparks(asOf.within(lit(12)), quotes -> quotes, "inner").lookup();
    }
    set(JOIN_MODE, "routed");
    assertAsSparks(AsOf.nearest(col("time"), col("at")), quotes -> quotes, "left").lookup();
    assertAsSparks(
            AsOf.backward(col("time"), col("at")).strict().within(lit(90)),
            quotes -> quotes.where("bid < 2"),
            "left")
        .lookup();
  }

  @Test
  void aFilterAboveAppliesAfterTheChoiceAndOneOnTheProbeSideMovesDown() {
    Dataset<Row> quotes = createQuotes();
    AsOf asOf = AsOf.backward(col("time"), col("at"));
    Dataset<Row> actual =
        asOf.join(trades, quotes, expr("sym = symbol"), "left")
            .where("bid < 2 AND n > 20")
            .select("n", "bid");
    Rows.assertSame(
        "filtered",
        actual,
        asOf.join(trades, SPARK.table("reference_quotes"), expr("sym = symbol"), "left")
            .where("bid < 2 AND n > 20")
            .select("n", "bid"));
    assertThat(Plan.of(actual).lookup().toString())
        .contains("asOf=backward", "GreaterThan(n,20)")
        .doesNotContain("conditions=");
  }

  @Test
  void aDeletedRowGivesWayToTheNextAndATieIsSettledAlike() {
    export(
        "t", range(6, "id DIV 2 * 10 AS at", "id AS v"), "range=at", "onDuplicate=keep", "parts=2");
    writer(range(1, "20L AS at"), "operation=delete").mode("append").save(path("t"));
    writer(range(1, "10L AS at", "9L AS v")).mode("append").save(path("t"));
    Set<String> answers = new HashSet<>();
    for (int tasks : List.of(1, 3)) {
      Dataset<Row> joined =
          AsOf.backward(col("id"), col("at"))
              .join(SPARK.range(10, 40, 1, tasks).toDF(), load(path("t")), lit(true), "inner")
              .select("at", "v");
      answers.addAll(Rows.of(joined));
      Plan.of(joined).lookup();
    }
    assertThat(answers).singleElement().isIn("[10, 2]", "[10, 3]", "[10, 9]");
  }

  @Test
  void whatIsNoLookupGoesBackToSparkWithTheReason() {
    createQuotes();
    Plan plan =
        assertAsSparks(AsOf.backward(col("time"), expr("at + bid")), quotes -> quotes, "left");
    assertThat(plan.named(Plan.LOOKUP_JOIN)).noneMatch(join -> join.toString().contains("asOf="));
    assertThat(plan.toString()).contains("not by the table's first range column");

    set("spark.massmap.lookupJoin.enabled", false);
    assertThat(
            assertAsSparks(AsOf.backward(col("time"), col("at")), quotes -> quotes, "inner")
                .named(Plan.LOOKUP_JOIN))
        .isEmpty();
    assertThat(
            refusal(
                () -> AsOf.forward(col("time"), col("at")).join(trades, trades, lit(true), "full")))
        .contains("'inner' or 'left'");
  }

  @Test
  void binariesHaveAnOrderAndASortOfTheTableIsDropped() {
    trades = parquet("trades", range(40, "id AS n", "0 AS sym", "binary(string(id * 5)) AS time"));
    table(
        "quotes",
        range(20, "0 AS symbol", "binary(string(id * 10)) AS at"),
        "key=symbol",
        "range=at");
    assertAsSparks(
            AsOf.backward(col("time"), col("at")).strict(), quotes -> quotes.sort("at"), "left")
        .lookup();
    assertAsSparks(AsOf.forward(col("time"), col("at")), quotes -> quotes, "inner").lookup();
    assertThat(
            refusal(
                () ->
                    assertAsSparks(AsOf.nearest(col("time"), col("at")), quotes -> quotes, "left")))
        .contains("BINARY have no distance");
    assertThat(
            refusal(
                () ->
                    assertAsSparks(
                        AsOf.forward(col("n"), col("symbol")).within(col("n")),
                        quotes -> quotes,
                        "left")))
        .contains("not a constant");
  }

  @Test
  void sqlsOwnAsOfJoinIsALookup() {
    assumeTrue(SPARK.version().compareTo("4.3") > 0);
    set("spark.sql.join.asofJoin.enabled", true);
    createQuotes();
    assertAsSpark(
        1,
        "WITH q AS (TABLE #quotes) SELECT * FROM trades ASOF JOIN q MATCH_CONDITION (time >= at) ON sym = symbol");
    // Spark does not inline this one.
    Plan shared =
        assertAsSpark(
            0,
            "WITH q AS (SELECT * FROM #quotes WHERE rand() < 2 + bid) SELECT n, at FROM trades ASOF JOIN q MATCH_CONDITION (time >= at) ON sym = symbol UNION ALL SELECT bid, at FROM q");
    assertThat(shared.toString()).contains("SortMergeAsOfJoin");
    assertAsSpark(
        1,
        "SELECT n, bid FROM (SELECT *, sym AS symbol FROM trades) LEFT ASOF JOIN #quotes MATCH_CONDITION (at > time) USING (symbol)");
    table("words", range(30, "concat('é', id * 7) AS word"), "range=word", "parts=2");
    assertAsSpark(
        1, "SELECT * FROM trades ASOF JOIN #words MATCH_CONDITION (concat('é', n) > word)");
  }

  private void assertMarked(String condition, AsOf asOf) {
    Dataset<Row> actual =
        sql("SELECT * FROM trades LEFT JOIN #quotes ON sym = symbol AND " + condition);
    Rows.assertSame(
        condition,
        actual,
        asOf.join(trades, SPARK.table("reference_quotes"), expr("sym = symbol"), "left"));
    assertThat(Plan.of(actual).lookup().toString()).contains("asOf=");
  }

  @Test
  void aMarkedConditionMakesAJoinAnAsOfJoin() {
    createQuotes();

    assertMarked(
        "massmap_asof(time >= at) AND at >= time - 12",
        AsOf.backward(col("time"), col("at")).within(lit(12)));
    assertMarked("massmap_asof(at > time)", AsOf.forward(col("time"), col("at")).strict());
    assertMarked("massmap_nearest(at, time)", AsOf.nearest(col("time"), col("at")));
    assertRowsAsSpark(
        "SELECT n FROM trades WHERE n IN (SELECT n + bid FROM trades JOIN #quotes ON massmap_asof(at < time) AND sym = symbol)");
  }

  @Test
  void aMarkedConditionTakesStrings() {
    trades = parquet("trades", range(40, "id AS n", "0 AS sym", "string(id * 5) AS time"));
    table("quotes", range(20, "0 AS symbol", "string(id * 10) AS at"), "key=symbol", "range=at");

    assertMarked("massmap_asof(at < time)", AsOf.backward(col("time"), col("at")).strict());
    assertMarked("massmap_asof(time <= at)", AsOf.forward(col("time"), col("at")));
  }

  @Test
  void aMarkerThatMakesNoAsOfJoinIsRefused() {
    range(1, "id AS time", "'a' AS word").createOrReplaceTempView("l");
    range(1, "id AS at", "'a' AS text").createOrReplaceTempView("r");
    Map.of(
            "JOIN r ON massmap_asof(time >= at) OR true", "combined with the rest by AND",
            "JOIN r WHERE massmap_asof(time >= at)", "combined with the rest by AND",
            "FULL JOIN r ON massmap_asof(time >= at)", "found FULL OUTER",
            "JOIN r ON massmap_asof(time = at)", "expected a comparison",
            "JOIN r ON massmap_asof(time > 1)", "a column of the right side",
            "JOIN r ON massmap_asof(time > at) AND massmap_nearest(time, at)", "only one",
            "JOIN r ON massmap_nearest(time)", "number of arguments",
            "JOIN r ON massmap_nearest(word, text)", "no distance")
        .forEach(
            (join, cause) ->
                assertThat(refusal(() -> sql("SELECT * FROM l " + join))).as(join).contains(cause));
  }

  @Test
  void aStreamIsJoinedByALookupOrRefused() throws Exception {
    Dataset<Row> quotes = createQuotes();
    Dataset<Row> stream = SPARK.readStream().schema(trades.schema()).parquet(path("trades"));
    Column condition = expr("sym = symbol AND massmap_asof(time >= at)");

    runToTheEnd(stream.join(quotes, condition));
    Rows.assertSame(
        "streamed",
        SPARK.table("streamed"),
        trades.join(SPARK.table("reference_quotes"), condition));

    assertThat(refusal(() -> stream.join(SPARK.table("reference_quotes"), condition)))
        .contains("not a range table");
    assertThat(
            refusal(
                () ->
                    AsOf.backward(col("at"), col("time")).join(quotes, stream, lit(true), "left")))
        .contains("the right side is a stream");
    assertThat(
            refusal(
                () ->
                    runToTheEnd(
                        stream.join(
                            quotes, expr("sym = symbol AND massmap_asof(time >= at + bid)")))))
        .contains("must run as a lookup", "first range column");
  }

  private void runToTheEnd(Dataset<Row> stream) throws Exception {
    stream
        .writeStream()
        .format("memory")
        .queryName("streamed")
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
  }
}
