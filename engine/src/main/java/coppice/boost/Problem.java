package coppice.boost;

import coppice.data.BinScheme;
import coppice.metric.MetricSet;
import coppice.objective.Target;
import coppice.table.Column;
import coppice.training.CustomObjective;
import java.util.List;
import java.util.Optional;

/**
 * What is fitted, apart from the rows and the parameters.
 *
 * @param columns the features, as the table declares them
 * @param start the initial model's trees, or none
 * @param baseMargins the initial model's, or zeros if rows have their own; empty if they are to be
 *     estimated
 */
record Problem(
    List<Column> columns,
    BinScheme scheme,
    Target target,
    MetricSet metrics,
    Optional<CustomObjective> custom,
    Progress start,
    double[] baseMargins) {}
