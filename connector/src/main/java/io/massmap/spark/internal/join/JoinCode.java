package io.massmap.spark.internal.join;

import io.massmap.spark.internal.codec.ColumnCode;
import io.massmap.spark.internal.shim.Catalyst;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.types.DataType;

/** Generates the loop that feeds {@link JoinedRows} to the operators above a join. */
final class JoinCode {
  private final CodegenContext context;
  private final ColumnCode code;
  private final JoinAttributes attributes;
  private final JoinKind kind;
  private final boolean probeIsColumnar;
  private final List<Integer> probeNotNull;

  private final String rows;
  private final String probeId;
  private final String probeRow;
  private final String tableId;

  JoinCode(
      CodegenContext context,
      JoinKind kind,
      JoinAttributes attributes,
      boolean probeIsColumnar,
      List<Integer> probeNotNull) {
    this.kind = kind;
    this.probeNotNull = probeNotNull;
    this.context = context;
    this.attributes = attributes;
    this.probeIsColumnar = probeIsColumnar;
    this.code = new ColumnCode(context);
    this.rows = code.field(JoinedRows.class.getName(), "joined", "null");
    this.probeId = context.freshName("probeId");
    this.probeRow = context.freshName("probeRow");
    this.tableId = context.freshName("tableId");
  }

  /** The variables of the output columns. */
  List<ExprCode> output() {
    return attributes.output().stream().map(this::variable).toList();
  }

  /**
   * {@code consume} is the code of the operators above, from {@link #output}. See {@link
   * ColumnCode#loop}.
   */
  String loop(String goOn, String consume, boolean needsStopCheck) {
    String index = context.freshName("index");
    String probeIds = context.freshName("probeIds");
    String tableIds = context.freshName("tableIds");
    String probe = context.freshName("probe");
    String locals =
        String.join(
            "\n",
            "%s %s = %s.probe();".formatted(ProbeBatch.class.getName(), probe, rows),
            "int[] %s = %s.probeRows();".formatted(probeIds, rows),
            "int[] %s = %s.tableRows();".formatted(tableIds, rows));
    String body =
        String.join(
            "\n",
            // Past a limit, the operators up to it must not see the rest of the batch.
            goOn.isEmpty() ? "" : "if (!(%s true)) break;".formatted(goOn),
            "int %s = %s[%s];".formatted(probeId, probeIds, index),
            "int %s = %s[%s];".formatted(tableId, tableIds, index),
            probeIsColumnar
                ? ""
                : "InternalRow %s = %s.row(%s);".formatted(probeRow, probe, probeId),
            consume);
    return code.loop(
        new ColumnCode.Batches(JoinedRows.class.getName(), rows, rows + ".size()", locals),
        index,
        body,
        goOn,
        needsStopCheck);
  }

  private ExprCode variable(Attribute attribute) {
    DataType type = attribute.dataType();
    int inProbe = Catalyst.indexOf(attributes.probe(), attribute);
    int inTable = Catalyst.indexOf(attributes.table(), attribute);
    if (inProbe >= 0 && probeIsColumnar) {
      String vector = code.vector(rows + ".probe()", inProbe);
      return code.read(
          probeNotNull.contains(inProbe) ? attribute.withNullability(false) : attribute,
          vector + ".isNullAt(" + probeId + ")",
          ColumnCode.value(vector, type, probeId));
    }
    if (inProbe >= 0) {
      String value = CodeGenerator.getValue(probeRow, type, Integer.toString(inProbe));
      return code.read(attribute, probeRow + ".isNullAt(" + inProbe + ")", value);
    }
    if (inTable >= 0) {
      String vector = code.vector(rows + ".table()", inTable);
      String hasNull = code.perBatch("boolean", "hasNull", vector + ".hasNull()");
      String isNull = "(%s && %s.isNullAt(%s))".formatted(hasNull, vector, tableId);
      return code.read(
          attribute,
          kind.returnsMisses ? tableId + " < 0 || " + isNull : isNull,
          ColumnCode.value(vector, type, tableId));
    }
    return code.read(attribute, "false", tableId + " >= 0");
  }
}
