package io.massmap.demo;

import static org.apache.spark.sql.types.DataTypes.LongType;
import static org.apache.spark.sql.types.DataTypes.StringType;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class SidesTest {
  @Test
  void aKeyIsFoundWhateverItsCaseAndSpaces() {
    Dataset<Row> rows = TestSpark.SESSION.sql("SELECT 1 AS `Cust.ID `, 2 AS name");
    assertThat(Side.of("t", rows, List.of("cust.id"), "--key").key()).containsExactly("Cust.ID ");
    assertThatThrownBy(() -> Side.of("t", rows, List.of("id"), "--key"))
        .hasMessageContainingAll("no column 'id'", "--key", "name");
  }

  @Test
  void plainDigitsMeetNumbersOnEitherSide() {
    assertThat(key(sides("'7'", "7L").withComparableKeys(null).table())).isEqualTo(7L);
    assertThat(key(sides("7L", "'7'").withComparableKeys(null).probe())).isEqualTo(7L);
  }

  @Test
  void leadingZerosAgainstNumbersNeedAChoice() {
    Sides sides = sides("'007'", "7L");
    assertThatThrownBy(() -> sides.withComparableKeys(null))
        .hasMessageContainingAll("'007'", "--key-type string", "--key-type 'bigint'");
    assertThat(key(sides.withComparableKeys(List.of(LongType)).table())).isEqualTo(7L);
    Sides asText = sides.withComparableKeys(List.of(StringType));
    assertThat(key(asText.table())).isEqualTo("007");
    assertThat(key(asText.probe())).isEqualTo("7");
  }

  @Test
  void aKeyThatDoesNotConvertIsNamed() {
    assertThatThrownBy(() -> sides("'n/a'", "7L").withComparableKeys(List.of(LongType)))
        .hasMessageContaining("expected a key of type bigint, found 'n/a'");
  }

  private static Sides sides(String tableKey, String probeKey) {
    return new Sides(side(tableKey), side(probeKey));
  }

  private static Side side(String key) {
    return new Side("file", TestSpark.SESSION.sql("SELECT " + key + " AS `a.b`"), List.of("a.b"));
  }

  private static Object key(Side side) {
    assertThat(side.rows().columns()).containsExactly("a.b");
    return side.rows().first().get(0);
  }
}
