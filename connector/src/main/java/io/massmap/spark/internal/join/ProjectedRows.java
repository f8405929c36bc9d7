package io.massmap.spark.internal.join;

import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Scala;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;

/** Turns {@link JoinedRows} into ordinary rows, for plans that run without generated code. */
final class ProjectedRows {
  private final JoinedRows rows;
  private final UnsafeProjection packer;
  private final InternalRow nulls;
  private final InternalRow matched = new GenericInternalRow(1);
  private final JoinedRow pair = new JoinedRow();
  private final JoinedRow all = new JoinedRow();
  private int current = -1;

  ProjectedRows(JoinedRows rows, JoinAttributes attributes) {
    this.rows = rows;
    this.packer = Catalyst.projection(attributes.output(), attributes.all());
    this.nulls = new GenericInternalRow(attributes.table().size());
  }

  scala.collection.Iterator<InternalRow> iterator() {
    return Scala.iterator(this::advance, this::pack);
  }

  private boolean advance() {
    if (++current < rows.size()) {
      return true;
    }
    current = 0;
    return rows.next();
  }

  private InternalRow pack() {
    int tableRow = rows.tableRows()[current];
    boolean isMatch = tableRow != JoinedRows.NO_MATCH;
    matched.setBoolean(0, isMatch);
    pair.apply(
        rows.probe().row(rows.probeRows()[current]),
        isMatch ? rows.table().getRow(tableRow) : nulls);
    return packer.apply(all.apply(pair, matched));
  }
}
