package io.massmap.cli.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnTypeTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1; -9223372036854775808; null | long          | true  | [1,-9223372036854775808,null]
          9223372036854775808           | decimal(19,0) | true  | [9223372036854775808]
          0; -0                         | double        | false | [0.0,-0.0]
          1; 1.50; 1e2                  | double        | false | [1.0,1.5,100.0]
          0.10000000000000001           | double        | false | [0.1]
          0.10000000000000002           | double        | false | [0.10000000000000002]
          0.100000000000000001; 2       | decimal(19,18)| false | [0.100000000000000001,2]
          9007199254740993; 0.5         | decimal(17,1) | false | [9007199254740993,0.5]
          9007199254740993; NaN         | string        | false | ["9007199254740993","NaN"]
          1e-999; 1e99999999999         | string        | false | ["1e-999","1e99999999999"]
          NaN                           | double        | false | ["NaN"]
          NaN; true                     | boolean       | false | [null,true]
          7; "007"; NaN                 | string        | false | ["7","007",null]
          [1.10]; {"a":1}; {}           | string        | false | ["[1.10]","{\\"a\\":1}","{}"]
          {}; null                      | string        | false | ["{}",null]
          """)
  void theTypeOfSomeJsonValuesHoldsThemAll(
      String values, String expected, boolean hasOneSpelling, String conformed) throws IOException {
    String lines =
        Stream.of(values.split(";"))
            .map(value -> "{\"v\": " + value + "}")
            .collect(Collectors.joining("\n"));
    Decompressed content =
        Decompressed.of("sample", Files.writeString(folder.resolve("sample"), lines));
    RowFile file = new TextOptions().rows(content, List.of("v"), note -> {}, share -> {});
    ColumnType row = file.rowType(share -> {});
    List<Object> found = new ArrayList<>();
    file.read(
        each -> found.add(row.conformFields(each.fields()).get("v")), note -> {}, share -> {});
    assertThat(row.fields().get("v").notation()).isEqualTo(expected);
    assertThat(row.fields().get("v").hasOneSpelling()).isEqualTo(hasOneSpelling);
    assertThat(ValueText.of(found)).isEqualTo(conformed);
  }
}
