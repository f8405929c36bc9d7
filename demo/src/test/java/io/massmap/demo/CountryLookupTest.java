package io.massmap.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.massmap.cli.internal.input.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountryLookupTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# comment, with a comma\n16777216,16777471,AU\n",
        "\"16777216\",\"16777471\",\"AU\",\"Australia\"\r\n",
        "281470698520576,281470698520831,AU",
        "\ufeffA title\n\nstart_ip;end_ip;continent;country\n1.0.0.0;1.0.0.255;OC;AU\n;;;\n",
        "1.0.0.0\t1.0.0.255\t13335\tAU\tSome network, Inc.",
        "id,country_code,network\n7,AU,1.0.0.9/24",
        "ip_to,ip_from,cc\n16777471,16777216,AU",
        "1.0.0.0 - 1.0.0.255   AU",
        "1.0.0.0,255.255.255.0,AU",
        "network,prefix,country\n1.0.0.0,24,AU",
        "::ffff:1.0.0.0/120|AU"
      })
  void readsABlockInEachOfItsForms(String text) throws IOException {
    assertThat(read(text)).containsExactly("1.0.0.0-1.0.0.255 AU");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.0.0.0/33,AU\\n2.0.0.0/8,FR | line 1: [1.0.0.0/33, AU] has no block",
        "1.0.0.0/8,AU\\n2.0.0.256/8,FR | line 2: [2.0.0.256/8, FR] has no block in the same columns",
        "#REF!,16777471,AU | line 1: [#REF!, 16777471, AU] has no block",
        "16777216.0,16777471.0,AU | has no block.",
        "1.0.0.9,1.0.0.1,AU | ends before it starts",
        "1.0.0.0/8,Australia\\n2.0.0.0/8,Korea, Republic of | Put quotes around",
        "ripencc;FR;ipv4;8.8.0.0;65536 | could be a prefix length, a count or an id",
        "network,country | has no blocks"
      })
  void namesWhatIsWrongWithAFile(String text, String message) {
    assertThatThrownBy(() -> read(text.replace("\\n", "\n"))).hasMessageContaining(message);
  }

  @Test
  void takesTheNarrowestOfNestedBlocks() throws IOException {
    CountryLookup job = new CountryLookup();
    job.blocks =
        Files.writeString(
            folder.resolve("blocks"), "10.0.0.0/8,XA\n10.0.0.0/16,XB\n2001:db8::/32,XC\n");
    Dataset<Row> table = job.readBlocks(TestSpark.SESSION, folder);
    try (RowSpool rows = new RowSpool(folder, "line BIGINT, address STRING, ip BINARY")) {
      for (String address : List.of("10.0.255.255", "10.1.0.0", "11.0.0.0", "2001:db8::1")) {
        rows.add(rows.count(), address, Block.bytesOf(Block.address(address).orElseThrow()));
      }
      assertThat(
              CountryLookup.locate(rows.read(TestSpark.SESSION), table)
                  .orderBy("line")
                  .collectAsList())
          .extracting(row -> row.<String>getAs("country"))
          .containsExactly("XB", "XA", null, "XC");
    }
  }

  private List<String> read(String text) throws IOException {
    List<String> blocks = new ArrayList<>();
    new BlockFile("blocks", null, (block, country) -> blocks.add(block + " " + country))
        .read(
            TextFile.of("blocks", Files.writeString(folder.resolve("blocks"), text), null, false));
    return blocks;
  }
}
