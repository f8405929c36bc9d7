package io.massmap.spark.internal;

import io.massmap.spark.internal.catalog.DeltaScanRule;
import io.massmap.spark.internal.catalog.Format;
import io.massmap.spark.internal.catalog.StatementOptionsRule;
import io.massmap.spark.internal.catalog.WriteTargetRule;
import io.massmap.spark.internal.catalog.named.NameRedirect;
import io.massmap.spark.internal.catalog.named.NamedTableCheck;
import io.massmap.spark.internal.catalog.named.NamedTableRule;
import io.massmap.spark.internal.plan.ArrayRowsRule;
import io.massmap.spark.internal.plan.AsOfMarker;
import io.massmap.spark.internal.plan.AsOfRules;
import io.massmap.spark.internal.plan.LookupJoinStrategy;
import io.massmap.spark.internal.plan.LookupRewriteRule;
import io.massmap.spark.internal.plan.MarkedJoins;
import io.massmap.spark.internal.plan.ProbeInputRule;
import io.massmap.spark.internal.procedure.Calls;
import io.massmap.spark.internal.read.MicroBatchRule;
import io.massmap.spark.internal.shim.Catalyst;
import io.massmap.spark.internal.shim.Sessions;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.internal.SQLConf;
import scala.runtime.BoxedUnit;

/** The rules that a session gets on a supported Spark. On another, this class may not even load. */
public final class SessionRules {
  /** Spark applies the extension twice if it both finds it and is told of it by a setting. */
  private static final Set<SparkSessionExtensions> EXTENDED =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private SessionRules() {}

  public static void addTo(SparkSessionExtensions extensions, String catalogClass) {
    if (!EXTENDED.add(extensions)) {
      return;
    }
    extensions.injectPlannerStrategy(session -> new LookupJoinStrategy());
    // Spark runs the later of these first, so a join has the first claim to a scan's batches.
    extensions.injectColumnar(session -> new ArrayRowsRule());
    extensions.injectColumnar(session -> new ProbeInputRule());
    extensions.injectPreCBORule(session -> new MicroBatchRule());
    AsOfMarker.addTo(extensions);
    extensions.injectPlanNormalizationRule(MarkedJoins::new);
    extensions.injectPlanNormalizationRule(session -> new AsOfRules.Hold());
    extensions.injectOptimizerRule(session -> new AsOfRules.Simplify());
    extensions.injectPreCBORule(AsOfRules.Release::new);
    extensions.injectPreCBORule(session -> new LookupRewriteRule());
    extensions.injectPreCBORule(DeltaScanRule::new);
    extensions.injectCheckRule(
        session ->
            plan -> {
              new NamedTableCheck(session).check(plan);
              new MarkedJoins(session).check(plan);
              return BoxedUnit.UNIT;
            });
    Sessions.beforeResolution(extensions, session -> new StatementOptionsRule());
    Sessions.beforeResolution(extensions, NameRedirect::new);
    extensions.injectResolutionRule(
        session -> {
          // This is the first moment at which a session has its settings, and none has been
          // analyzed.
          registerCatalog(session, catalogClass);
          return new NamedTableRule(session);
        });
    extensions.injectResolutionRule(session -> new WriteTargetRule());
    Calls.addTo(extensions);
  }

  /** A catalog that has been loaded stays, even if {@code RESET} removes its setting. */
  private static void registerCatalog(SparkSession session, String catalogClass) {
    String setting = "spark.sql.catalog." + Format.MASSMAP.shortName();
    SQLConf conf = session.sessionState().conf();
    if (!conf.contains(setting)) {
      conf.setConfString(setting, catalogClass);
      Catalyst.loadCatalog(session, Format.MASSMAP.shortName());
    }
  }
}
