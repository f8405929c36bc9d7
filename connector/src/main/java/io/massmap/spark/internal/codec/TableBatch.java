package io.massmap.spark.internal.codec;

import io.massmap.format.internal.entry.EntryDecoder;
import io.massmap.format.internal.msgpack.MessagePackException;
import io.massmap.format.internal.schema.RowBatch;
import io.massmap.format.internal.schema.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/**
 * Some columns of a table: as a scan or a lookup fills them, and as Spark reads them. For one
 * thread.
 */
public final class TableBatch {
  private final RowBatch rows;
  private final ColumnView[] views;
  private final ColumnarBatch batch;

  /**
   * {@code stored} and {@code schema} both describe the table's columns; {@code columns} names
   * those to read.
   */
  public TableBatch(Schema stored, StructType schema, List<String> columns, int capacity) {
    this.rows = new RowBatch(stored, stored.select(columns), capacity);
    this.views = new ColumnView[columns.size()];
    Arrays.setAll(
        views,
        i ->
            ColumnView.of(
                rows.column(i), schema.apply(columns.get(i)).dataType(), stored.fieldNames()));
    this.batch =
        new ColumnarBatch(
            Arrays.stream(views).map(ColumnView::vector).toArray(ColumnVector[]::new));
  }

  /** Returns a function from an entry's key to a row of the key columns. */
  public static Function<byte[], InternalRow> keyDecoder(RowLayout layout) {
    return decoder(layout, layout.key());
  }

  /** Returns a function from an entry's value to a row that has one of its columns. */
  public static Function<byte[], InternalRow> valueDecoder(RowLayout layout, String column) {
    return decoder(layout, List.of(column));
  }

  public RowBatch rows() {
    return rows;
  }

  /** The same batch with the same vectors always. */
  public ColumnarBatch batch() {
    return batch;
  }

  /**
   * Brings {@link #batch} up to date with {@link #rows}.
   *
   * @param source what an error is to call the place where the rows came from
   */
  public void refresh(String source) {
    try {
      for (ColumnView view : views) {
        view.refresh(rows.size());
      }
    } catch (MessagePackException e) {
      throw EntryDecoder.misfit(source, e);
    }
    batch.setNumRows(rows.size());
  }

  private static Function<byte[], InternalRow> decoder(RowLayout layout, List<String> columns) {
    TableBatch one = new TableBatch(layout.columns(), layout.schema(), columns, 1);
    EntryDecoder decoder = new EntryDecoder(one.rows);
    return encoded -> {
      decoder.decodeOne(encoded);
      one.refresh("an entry");
      return one.batch.getRow(0);
    };
  }
}
