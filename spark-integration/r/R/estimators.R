# RSourceTest generates this file from the Java stages.

#' Boosted trees for classes
#'
#' If neither num_round nor eta is given, Coppice chooses them, and the other settings of the
#' trees that are not given. Otherwise each has the default that is shown.
#'
#' @template estimator
#' @param objective The loss to minimise. By default rank:ndcg for rows with groups;
#'   count:poisson for numbers with an exposure; binary:logistic or multi:softprob for a label
#'   of text, of only 0 and 1, or of a few whole numbers that is named like a class; else
#'   reg:squarederror. It is one of reg:squarederror, reg:linear, reg:squaredlogerror,
#'   reg:absoluteerror, reg:pseudohubererror, reg:quantileerror, reg:normal, reg:logistic,
#'   reg:gamma, reg:tweedie, count:poisson, binary:logistic, binary:logitraw, binary:hinge,
#'   multi:softmax, multi:softprob, rank:pairwise, rank:ndcg, rank:map, survival:aft,
#'   survival:cox.
#' @param loss A row's loss, such as abs(margin - label)^1.5, to minimise in place of the
#'   objective's. The objective still decides the classes and the link. It is arithmetic on
#'   label, margin and weight.
#' @param num_class The number of classes, by default those in the data. Labels from 0 to
#'   num_class - 1 need not all occur. It is a whole number from 2 to 1000.
#' @param base_score The prediction before the first tree, to which a row's offset is added in
#'   the margin. By default the constant with the least loss. It is a finite number.
#' @param missing A number that counts as missing, beside NaN. The model keeps it. It is a
#'   number or NaN.
#' @param skip_invalid_labels Skip and count the rows whose label is missing or infinite,
#'   instead of stopping. It is TRUE or FALSE.
#' @param label_limits In a regression, a training label beyond these counts as the nearer one.
#'   The automatic mode sets them if a few labels lie far from all others and nothing predicts
#'   them. It is two ascending numbers.
#' @param normalize_weights Divide the weights by their mean, so that their unit changes
#'   nothing. By default the automatic mode does, unless lambda, alpha, gamma or
#'   min_child_weight is given. It is TRUE or FALSE.
#' @param scale_pos_weight Multiplies the weight of the positive class in the binary objectives
#'   and reg:logistic. Metrics ignore it. It is a number > 0.
#' @param class_weight Multiplies each class's weight; balanced gives all classes the same
#'   total. Metrics ignore it. It is balanced, class:weight pairs, or a weight for each class.
#' @param huber_slope The residual at which reg:pseudohubererror and mphe turn from square to
#'   linear. Unless it is given, that objective takes the labels' median distance from their
#'   median. It is a number > 0.
#' @param quantile_alpha The quantiles that reg:quantileerror predicts, an output for each. It
#'   is ascending numbers in (0, 1).
#' @param tweedie_variance_power Places reg:tweedie between Poisson (1) and gamma (2). It is a
#'   number in (1, 2).
#' @param aft_loss_distribution How the logarithm of the time scatters around the margin, in
#'   survival:aft. It is one of normal, logistic, extreme.
#' @param aft_loss_distribution_scale The width of that scatter. It is a number > 0.
#' @param coverage The chance that a new row's label lies in its interval, or its class in its
#'   set. The fit keeps some rows apart, usually up to a fifth, to size those. It is a number in
#'   (0, 1).
#' @param model_per A column, such as a store, each of whose values gets a model of its own
#'   rows. A value that is new, missing or too rare gets a model of all rows, to which the
#'   column is a feature. It is a column.
#' @param min_rows_per_model With model_per, the training rows that a value needs to get a model
#'   of its own. It is a whole number >= 1.
#' @param num_round The number of rounds. If neither this nor eta is given, the automatic mode
#'   chooses both, and the settings of the trees that are not given. It is a whole number from 0
#'   to 1000000.
#' @param eta The factor on each new tree. It is a number in (0, 1].
#' @param effort How far the automatic mode searches. quick is one fit with good defaults;
#'   normal also tries more derived features and other settings of the trees, and averages the
#'   best; best tries more of them. It is one of quick, normal, best.
#' @param trials Searches so many settings of the trees on held-out rows, and fits the best; 32
#'   if only space is given. Beside it, eta holds in every trial and num_round is the most
#'   rounds. It is a whole number from 1 to 10000.
#' @param space What the trials search, in place of the usual space. It is parameter:range
#'   pairs, such as max_depth:3..10,lambda:0.1..100,extra_trees:true|false.
#' @param max_model_mb The largest size of the model's JSON file, in millions of bytes. The
#'   automatic mode plans for it, and any fit leaves out the last rounds that do not fit. It is
#'   a number > 0.
#' @param booster dart leaves some trees out while it grows each new one. gblinear fits a linear
#'   model, for which eta is 0.5 and lambda 0 by default. It is one of gbtree, dart, gblinear.
#' @param lambda_bias The L2 penalty on gblinear's bias. It is a number >= 0.
#' @param num_parallel_tree Trees grown from the same gradients and averaged, each round. With
#'   sampling this makes a random forest. It is a whole number from 1 to 100000.
#' @param multi_strategy With several classes, quantiles or labels, multiOutputTree grows one
#'   tree a round, whose leaves have a value for each. Unless this is given, the automatic mode
#'   tries both. It is one of one_output_per_tree, multi_output_tree.
#' @param refit_decay Beside an initial model, renews its leaves from the new rows and adds no
#'   trees. A usual leaf keeps this share of its old value. It is a number in [0, 1].
#' @param seed Decides every random draw: sampling, dart, ranking pairs and held-out rows. It is
#'   a 64-bit whole number.
#' @param max_depth The most splits on a path; 0 leaves the limit to max_leaves. It is a whole
#'   number from 0 to 1000.
#' @param max_leaves The most leaves of a tree; 0 leaves the limit to max_depth. It is a whole
#'   number >= 0.
#' @param grow_policy Which leaf is split next until max_leaves is reached: the shallowest, or
#'   the one with the most gain. It is one of depthwise, lossguide.
#' @param lambda The L2 penalty on leaf values, or for each unit of weight on gblinear's
#'   coefficients. The default follows the unit of the weights and labels where that is far from
#'   1. It is a number >= 0.
#' @param alpha The L1 penalty on the same. It is a number >= 0.
#' @param gamma The least gain of a split. It is a number >= 0.
#' @param min_child_weight The least sum of hessians in a child. The default follows the unit of
#'   the weights and labels where that is far from 1. It is a number >= 0.
#' @param min_child_samples The least number of rows in a leaf, among those that grow its tree,
#'   whatever their weights. It is a whole number from 0 to 16777216.
#' @param max_delta_step The largest size of a leaf value before eta. By default 0, which leaves
#'   the limit to the objective. It is a number >= 0.
#' @param tree_method Where numbers may be split: at max_bin quantiles (auto, hist), at 1 /
#'   sketch_eps quantiles (approx), or between any two values (exact, for up to 65,534 distinct
#'   values a feature). It is one of auto, hist, approx, exact.
#' @param extra_trees A node tries one random threshold of each number feature, not all. That
#'   smooths the model, and often helps on small tables. It is TRUE or FALSE.
#' @param derive Features for the model to make of its inputs: parts of times, the words of free
#'   text, pairs of categories, sums, products and ratios of numbers, and a linear score. By
#'   default the automatic mode makes those that held-out rows gain by, and any other fit none.
#'   It is any of calendar, weekly, monthly, yearly, words, pairs, arithmetic and linear; or
#'   all, or none.
#' @param average_with Further fits, each with these changes to eta and to the settings of the
#'   trees, and a seed of its own. The model is the mean of all their margins. It is lists of
#'   parameter:value pairs, such as [[max_depth:3],[extra_trees:true,eta:0.1]].
#' @param max_bin The most bins of a number feature, one of them for missing values. It is a
#'   whole number from 2 to 65535.
#' @param sketch_eps With tree_method approx, the share of the rows in a bin. By default max_bin
#'   decides. It is a number in [0.00002, 1).
#' @param max_cat_to_onehot A feature with fewer categories than this is split one category
#'   against the rest. It is a whole number >= 1.
#' @param max_cat_threshold The most categories that a split picks by their gradients. Splits
#'   between common and rare categories have no limit. It is a whole number >= 1.
#' @param cat_smooth Pulls each category toward its node before categories are sorted, as this
#'   many average rows would. It is a number >= 0.
#' @param cat_penalty A set of categories competes with its gain less this many times the gain
#'   that such a set has by chance. It is a number >= 0.
#' @param min_cat_count In a feature with over 32 categories, those with fewer training rows are
#'   pooled with the missing values. It is a whole number >= 1.
#' @param subsample The share of the rows that grows each tree. It is a number in (0, 1].
#' @param sample_rows About the most rows that grow each tree; beside subsample, the smaller
#'   sample counts. 0 is all rows, and keeps the automatic mode from sampling a large table. It
#'   is a whole number >= 0.
#' @param trees_per_pass The rounds that grow on one sample, for each pass over the rows.
#'   Metrics, early stopping and checkpoints come at the end of a pass. The automatic mode sets
#'   it for a large table. It is a whole number from 1 to 1000.
#' @param sampling_method gradient_based prefers rows with large gradients and weights the
#'   others up to make good. It is the default beside sample_rows. It is one of uniform,
#'   gradient_based.
#' @param colsample_bytree The share of the features that a tree may use. It is a number in (0,
#'   1].
#' @param colsample_bylevel The share of the tree's features that a level may use. It is a
#'   number in (0, 1].
#' @param colsample_bynode The share of the level's features that a node may use. It is a number
#'   in (0, 1].
#' @param feature_weights How likely column sampling is to draw each feature; 1 for a feature
#'   that is not named, and 0 means never. It is feature:weight pairs, or a weight for each
#'   feature.
#' @param withheld_features Features that no tree splits on, though others may be derived from
#'   them. The automatic mode adds a time or a running number that only memorises the rows. It
#'   is features, separated by commas.
#' @param monotone_constraints With direction 1 the margin never falls as the feature grows;
#'   with -1 it never rises; 0 is free. A feature is a name or an index from 0. It is
#'   feature:direction pairs, or a direction for each feature.
#' @param interaction_constraints The features on a path must all be in one of the lists. A
#'   feature in no list meets only itself. It is lists of features, such as [[a,b],[c,d,e]].
#' @param rate_drop The share of the trees that a round leaves out. It is a number in [0, 1].
#' @param skip_drop The chance that a round leaves no tree out. It is a number in [0, 1].
#' @param one_drop Leave at least one tree out, unless skip_drop applies. It is TRUE or FALSE.
#' @param sample_type weighted leaves trees out in proportion to their weights. It is one of
#'   uniform, weighted.
#' @param normalize_type Whether a new tree weighs as much as one of the trees left out, or as
#'   all of them. It is one of tree, forest.
#' @param lambdarank_pair_method Pair each of a group's top rows with all rows below it (topk),
#'   or each row with random partners (mean). It is one of topk, mean.
#' @param lambdarank_num_pair_per_sample The number of top rows (by default 32), or of partners
#'   (by default 1). It is a whole number >= 1.
#' @param lambdarank_normalization Damp the gradients of groups that have many pairs. It is TRUE
#'   or FALSE.
#' @param lambdarank_score_normalization Divide a pair's weight by the distance between its
#'   scores. It is TRUE or FALSE.
#' @param ndcg_exp_gain A row's gain in NDCG is 2^label - 1, for labels up to 31; if false, the
#'   label itself. It is TRUE or FALSE.
#' @param eval_metric What to measure each round, by default the objective's own metric. Early
#'   stopping follows the last. It is metric names, separated by commas.
#' @param train_test_ratio The share of the rows, or of the groups, to train on; the others
#'   validate. It is a number in (0, 1].
#' @param time_col A time or a number, by which the latest rows are held out: in the automatic
#'   mode, a cross-validation and train_test_ratio. By default the automatic mode looks for one;
#'   none says that the rows have no order. It is a column.
#' @param fold_col A column, such as a customer, whose rows with one value are held out
#'   together: in the automatic mode, a cross-validation and train_test_ratio. It is no feature.
#'   It is a column.
#' @param early_stopping_rounds Stop this many rounds after the best validation metric, and keep
#'   the best round's model; 0 never stops. It is a whole number >= 0.
#' @param maximize_evaluation_metrics Whether early stopping takes higher values as better. By
#'   default the metric decides. It is TRUE or FALSE.
#' @param threads The threads of a fit in one JVM, or of the Spark driver; 0 for one on each
#'   core. It is a whole number from 0 to 4096.
#' @param execution On Spark, whether trees grow in the driver's JVM or on the executors. auto
#'   takes the faster one that fits. It is one of auto, single, distributed.
#' @param partitions On Spark, the partitions of a distributed fit; 0 for one on each core, or
#'   more if the rows need it. It is a whole number from 0 to 100000.
#' @param merge On Spark, where histograms are added: at the driver, in a tree of stages, or by
#'   slices of the features on the executors, which then search the splits. With sample, the
#'   rows drawn for a tree come to the driver in their place, if they fit. auto takes the
#'   cheapest. It is one of auto, direct, tree, slice, sample.
#' @param aggregation_depth In a distributed fit, add results in a tree of stages of this depth.
#'   By default their size decides. It is a whole number from 2 to 30.
#' @param checkpoint_path A folder in which the fit saves its progress, and from which the same
#'   fit resumes. On Spark it may be on any Hadoop file system. It is a folder.
#' @param checkpoint_interval The rounds between checkpoints; -1 for none. It is a whole number
#'   >= -1.
#' @param max_histogram_mb The memory for a level's histograms; a level that needs more is built
#'   in batches. By default an eighth of the heap, and on Spark at most a quarter of a task's
#'   share of its executor's. It is a number > 0.
#' @param base_margin_col The column of offsets, which are added to the margins in fit and in
#'   transform.
#' @param categorical_cols Features whose numbers are category codes.
#' @param classes_col With coverage, the output column of the classes in the row's set, as text.
#' @param contrib_prediction_col If not empty, the output column of contributions: for each
#'   output, one for each feature and then the bias.
#' @param eval_dataset A frame to validate on.
#' @param exposure_col The column whose logarithm is the offset, in fit and in transform. A
#'   regressor's objective is then count:poisson by default.
#' @param feature_names A name for each feature, in place of those of the columns and the
#'   metadata.
#' @param feature_types For each feature, c for a category, or q, i, int or float for a number.
#'   By default the types and the metadata decide.
#' @param features_col The column of feature vectors, if there is no formula or features_cols.
#' @param features_cols Raw columns to take as the features, in place of features_col.
#' @param handle_invalid What transform does with a category that training never saw: fail,
#'   leave the row out, or take it as missing. It is one of error, skip, keep.
#' @param initial_model A model to add rounds to.
#' @param interactions_col If not empty, the output column of SHAP interaction values: for each
#'   output, a square as wide as its contributions.
#' @param label_col The label's column, if there is no formula.
#' @param label_cols Several columns to predict, in place of label_col: numbers, or for a
#'   classifier 0 and 1. The prediction is then a vector.
#' @param label_index_col If not empty, the output column of the label as the number that
#'   prediction_col has for it, which Spark's evaluators need.
#' @param leaf_prediction_col If not empty, the output column of the node that a row reaches in
#'   each tree.
#' @param num_reasons The most reasons of a row, or of each of its labels. It is a whole number
#'   >= 1.
#' @param objective_type The stage's class decides this; a value that disagrees is an error. It
#'   is one of classification, regression.
#' @param predicted_label_col The output column of the predicted class as text. It is written if
#'   the label is text, or if this is set.
#' @param prediction_col The output column of predictions.
#' @param probability_col The output column of the classes' probabilities.
#' @param raw_prediction_col The output column of the classes' margins.
#' @param reasons_col If not empty, the output column of the features that move the prediction
#'   most: an array of feature, contribution and output.
#' @param silent With 1, the fit logs only warnings. It is a whole number from 0 to 1.
#' @param thresholds A number for each class: the one with the largest probability over its
#'   number is predicted. Of two classes, one number is the probability above which the last is.
#' @param timeout_request_workers Has no effect: a fit runs on whatever executors there are, and
#'   waits for none. It is a 64-bit whole number.
#' @param tree_limit Score with the trees of only this many rounds; 0 for all. It is a whole
#'   number >= 0.
#' @param upper_bound_col For survival:aft, the column of the latest time of each event; the
#'   label is then the earliest. Null means that it had not come.
#' @param use_external_memory Has no effect: binned rows spill to disk whenever memory is short.
#'   It is TRUE or FALSE.
#' @param validation_indicator_col The column that is true in the rows to validate on.
#' @param weight_col The column of row weights.
#' @export
coppice_classifier <- function(
  x,
  formula = NULL,
  ...,
  objective = NULL,
  loss = NULL,
  num_class = NULL,
  base_score = NULL,
  missing = NaN,
  skip_invalid_labels = FALSE,
  label_limits = NULL,
  normalize_weights = NULL,
  scale_pos_weight = 1,
  class_weight = NULL,
  huber_slope = 1,
  quantile_alpha = "0.5",
  tweedie_variance_power = 1.5,
  aft_loss_distribution = "normal",
  aft_loss_distribution_scale = 1,
  coverage = NULL,
  model_per = NULL,
  min_rows_per_model = 100,
  num_round = 100,
  eta = 0.3,
  effort = "normal",
  trials = NULL,
  space = NULL,
  max_model_mb = NULL,
  booster = "gbtree",
  lambda_bias = 0,
  num_parallel_tree = 1,
  multi_strategy = "one_output_per_tree",
  refit_decay = NULL,
  seed = 0,
  max_depth = 6,
  max_leaves = 0,
  grow_policy = "depthwise",
  lambda = 1,
  alpha = 0,
  gamma = 0,
  min_child_weight = 1,
  min_child_samples = 1,
  max_delta_step = NULL,
  tree_method = "auto",
  extra_trees = FALSE,
  derive = "none",
  average_with = NULL,
  max_bin = 256,
  sketch_eps = NULL,
  max_cat_to_onehot = 4,
  max_cat_threshold = 64,
  cat_smooth = 5,
  cat_penalty = 1,
  min_cat_count = 3,
  subsample = 1,
  sample_rows = NULL,
  trees_per_pass = 1,
  sampling_method = "uniform",
  colsample_bytree = 1,
  colsample_bylevel = 1,
  colsample_bynode = 1,
  feature_weights = NULL,
  withheld_features = NULL,
  monotone_constraints = NULL,
  interaction_constraints = NULL,
  rate_drop = 0,
  skip_drop = 0,
  one_drop = FALSE,
  sample_type = "uniform",
  normalize_type = "tree",
  lambdarank_pair_method = "topk",
  lambdarank_num_pair_per_sample = NULL,
  lambdarank_normalization = TRUE,
  lambdarank_score_normalization = TRUE,
  ndcg_exp_gain = TRUE,
  eval_metric = NULL,
  train_test_ratio = 1,
  time_col = NULL,
  fold_col = NULL,
  early_stopping_rounds = 0,
  maximize_evaluation_metrics = NULL,
  threads = 0,
  execution = "auto",
  partitions = 0,
  merge = "auto",
  aggregation_depth = NULL,
  checkpoint_path = NULL,
  checkpoint_interval = 10,
  max_histogram_mb = NULL,
  base_margin_col = NULL,
  categorical_cols = NULL,
  classes_col = "classes",
  contrib_prediction_col = NULL,
  eval_dataset = NULL,
  exposure_col = NULL,
  feature_names = NULL,
  feature_types = NULL,
  features_col = "features",
  features_cols = NULL,
  handle_invalid = "keep",
  initial_model = NULL,
  interactions_col = NULL,
  label_col = "label",
  label_cols = NULL,
  label_index_col = NULL,
  leaf_prediction_col = NULL,
  num_reasons = 3,
  objective_type = NULL,
  predicted_label_col = "predicted_label",
  prediction_col = "prediction",
  probability_col = "probability",
  raw_prediction_col = "rawPrediction",
  reasons_col = NULL,
  silent = 0,
  thresholds = NULL,
  timeout_request_workers = 1800000,
  tree_limit = 0,
  upper_bound_col = NULL,
  use_external_memory = FALSE,
  validation_indicator_col = NULL,
  weight_col = NULL,
  uid = random_string("coppice_classifier_")
) {
  make_stage(x, "CoppiceClassifier", formula, c(given_arguments(), list(...)), uid)
}

#' Boosted trees for a number
#'
#' If neither num_round nor eta is given, Coppice chooses them, and the other settings of the
#' trees that are not given. Otherwise each has the default that is shown.
#'
#' @template estimator
#' @inheritParams coppice_classifier
#' @param deviation_col For reg:normal, the output column of the standard deviation.
#' @param lower_col With coverage, the output column of the interval's lower bound; a vector for
#'   several labels.
#' @param upper_col The same for its upper bound.
#' @export
coppice_regressor <- function(
  x,
  formula = NULL,
  ...,
  objective = NULL,
  loss = NULL,
  num_class = NULL,
  base_score = NULL,
  missing = NaN,
  skip_invalid_labels = FALSE,
  label_limits = NULL,
  normalize_weights = NULL,
  scale_pos_weight = 1,
  class_weight = NULL,
  huber_slope = 1,
  quantile_alpha = "0.5",
  tweedie_variance_power = 1.5,
  aft_loss_distribution = "normal",
  aft_loss_distribution_scale = 1,
  coverage = NULL,
  model_per = NULL,
  min_rows_per_model = 100,
  num_round = 100,
  eta = 0.3,
  effort = "normal",
  trials = NULL,
  space = NULL,
  max_model_mb = NULL,
  booster = "gbtree",
  lambda_bias = 0,
  num_parallel_tree = 1,
  multi_strategy = "one_output_per_tree",
  refit_decay = NULL,
  seed = 0,
  max_depth = 6,
  max_leaves = 0,
  grow_policy = "depthwise",
  lambda = 1,
  alpha = 0,
  gamma = 0,
  min_child_weight = 1,
  min_child_samples = 1,
  max_delta_step = NULL,
  tree_method = "auto",
  extra_trees = FALSE,
  derive = "none",
  average_with = NULL,
  max_bin = 256,
  sketch_eps = NULL,
  max_cat_to_onehot = 4,
  max_cat_threshold = 64,
  cat_smooth = 5,
  cat_penalty = 1,
  min_cat_count = 3,
  subsample = 1,
  sample_rows = NULL,
  trees_per_pass = 1,
  sampling_method = "uniform",
  colsample_bytree = 1,
  colsample_bylevel = 1,
  colsample_bynode = 1,
  feature_weights = NULL,
  withheld_features = NULL,
  monotone_constraints = NULL,
  interaction_constraints = NULL,
  rate_drop = 0,
  skip_drop = 0,
  one_drop = FALSE,
  sample_type = "uniform",
  normalize_type = "tree",
  lambdarank_pair_method = "topk",
  lambdarank_num_pair_per_sample = NULL,
  lambdarank_normalization = TRUE,
  lambdarank_score_normalization = TRUE,
  ndcg_exp_gain = TRUE,
  eval_metric = NULL,
  train_test_ratio = 1,
  time_col = NULL,
  fold_col = NULL,
  early_stopping_rounds = 0,
  maximize_evaluation_metrics = NULL,
  threads = 0,
  execution = "auto",
  partitions = 0,
  merge = "auto",
  aggregation_depth = NULL,
  checkpoint_path = NULL,
  checkpoint_interval = 10,
  max_histogram_mb = NULL,
  base_margin_col = NULL,
  categorical_cols = NULL,
  contrib_prediction_col = NULL,
  deviation_col = "deviation",
  eval_dataset = NULL,
  exposure_col = NULL,
  feature_names = NULL,
  feature_types = NULL,
  features_col = "features",
  features_cols = NULL,
  handle_invalid = "keep",
  initial_model = NULL,
  interactions_col = NULL,
  label_col = "label",
  label_cols = NULL,
  leaf_prediction_col = NULL,
  lower_col = "lower",
  num_reasons = 3,
  objective_type = NULL,
  prediction_col = "prediction",
  reasons_col = NULL,
  silent = 0,
  timeout_request_workers = 1800000,
  tree_limit = 0,
  upper_bound_col = NULL,
  upper_col = "upper",
  use_external_memory = FALSE,
  validation_indicator_col = NULL,
  weight_col = NULL,
  uid = random_string("coppice_regressor_")
) {
  make_stage(x, "CoppiceRegressor", formula, c(given_arguments(), list(...)), uid)
}

#' Boosted trees for the order within queries
#'
#' If neither num_round nor eta is given, Coppice chooses them, and the other settings of the
#' trees that are not given. Otherwise each has the default that is shown.
#'
#' @template estimator
#' @inheritParams coppice_classifier
#' @param group_col The column of query ids, of any type.
#' @export
coppice_ranker <- function(
  x,
  formula = NULL,
  ...,
  objective = NULL,
  loss = NULL,
  num_class = NULL,
  base_score = NULL,
  missing = NaN,
  skip_invalid_labels = FALSE,
  label_limits = NULL,
  normalize_weights = NULL,
  scale_pos_weight = 1,
  class_weight = NULL,
  huber_slope = 1,
  quantile_alpha = "0.5",
  tweedie_variance_power = 1.5,
  aft_loss_distribution = "normal",
  aft_loss_distribution_scale = 1,
  coverage = NULL,
  model_per = NULL,
  min_rows_per_model = 100,
  num_round = 100,
  eta = 0.3,
  effort = "normal",
  trials = NULL,
  space = NULL,
  max_model_mb = NULL,
  booster = "gbtree",
  lambda_bias = 0,
  num_parallel_tree = 1,
  multi_strategy = "one_output_per_tree",
  refit_decay = NULL,
  seed = 0,
  max_depth = 6,
  max_leaves = 0,
  grow_policy = "depthwise",
  lambda = 1,
  alpha = 0,
  gamma = 0,
  min_child_weight = 1,
  min_child_samples = 1,
  max_delta_step = NULL,
  tree_method = "auto",
  extra_trees = FALSE,
  derive = "none",
  average_with = NULL,
  max_bin = 256,
  sketch_eps = NULL,
  max_cat_to_onehot = 4,
  max_cat_threshold = 64,
  cat_smooth = 5,
  cat_penalty = 1,
  min_cat_count = 3,
  subsample = 1,
  sample_rows = NULL,
  trees_per_pass = 1,
  sampling_method = "uniform",
  colsample_bytree = 1,
  colsample_bylevel = 1,
  colsample_bynode = 1,
  feature_weights = NULL,
  withheld_features = NULL,
  monotone_constraints = NULL,
  interaction_constraints = NULL,
  rate_drop = 0,
  skip_drop = 0,
  one_drop = FALSE,
  sample_type = "uniform",
  normalize_type = "tree",
  lambdarank_pair_method = "topk",
  lambdarank_num_pair_per_sample = NULL,
  lambdarank_normalization = TRUE,
  lambdarank_score_normalization = TRUE,
  ndcg_exp_gain = TRUE,
  eval_metric = NULL,
  train_test_ratio = 1,
  time_col = NULL,
  fold_col = NULL,
  early_stopping_rounds = 0,
  maximize_evaluation_metrics = NULL,
  threads = 0,
  execution = "auto",
  partitions = 0,
  merge = "auto",
  aggregation_depth = NULL,
  checkpoint_path = NULL,
  checkpoint_interval = 10,
  max_histogram_mb = NULL,
  base_margin_col = NULL,
  categorical_cols = NULL,
  contrib_prediction_col = NULL,
  eval_dataset = NULL,
  exposure_col = NULL,
  feature_names = NULL,
  feature_types = NULL,
  features_col = "features",
  features_cols = NULL,
  group_col = "group",
  handle_invalid = "keep",
  initial_model = NULL,
  interactions_col = NULL,
  label_col = "label",
  leaf_prediction_col = NULL,
  num_reasons = 3,
  objective_type = NULL,
  prediction_col = "prediction",
  reasons_col = NULL,
  silent = 0,
  timeout_request_workers = 1800000,
  tree_limit = 0,
  upper_bound_col = NULL,
  use_external_memory = FALSE,
  validation_indicator_col = NULL,
  weight_col = NULL,
  uid = random_string("coppice_ranker_")
) {
  make_stage(x, "CoppiceRanker", formula, c(given_arguments(), list(...)), uid)
}

#' Logistic regression
#'
#' It takes the place of SparkR's spark.logit, whose names for the arguments it also accepts.
#' Bounds on coefficients are matrices.
#'
#' @template estimator
#' @inheritParams coppice_classifier
#' @param class_order The order of the classes, of two the positive one last. frequency puts the
#'   commonest first, as spark.logit does. It is one of sorted, frequency.
#' @param elastic_net_param The share of the penalty that is L1; the rest is L2. It is a number
#'   in [0, 1].
#' @param family One output, or one for each class. auto is multinomial for more than two
#'   classes. It is one of auto, binomial, multinomial.
#' @param fit_intercept Whether there is an intercept; - 1 in a formula takes it out too. It is
#'   TRUE or FALSE.
#' @param handle_invalid What a missing value, or in a Spark stage an unseen category, does:
#'   stop, leave the row out, or add nothing to the margin. With keep every category has a term,
#'   and rows without a label are left out. It is one of error, skip, keep.
#' @param lower_bounds_on_coefficients The least value of each coefficient, with a column for
#'   each term.
#' @param lower_bounds_on_intercepts The least value of each intercept.
#' @param max_iter The most iterations. It is a whole number >= 0.
#' @param reg_param The strength of the penalty on the coefficients. It is a number >= 0.
#' @param standardization Penalise each coefficient times its term's standard deviation.
#'   Coefficients are always reported on the terms' own scale. It is TRUE or FALSE.
#' @param threshold Of two classes, the last is predicted if its probability is above this. It
#'   is a number in [0, 1].
#' @param tol The fit has converged once the slope, or the fall over ten iterations, is at most
#'   this share of the objective. It is a number >= 0.
#' @param upper_bounds_on_coefficients The greatest value of each coefficient, with a column for
#'   each term.
#' @param upper_bounds_on_intercepts The greatest value of each intercept.
#' @export
coppice_logit <- function(
  x,
  formula = NULL,
  ...,
  aggregation_depth = NULL,
  categorical_cols = NULL,
  class_order = "sorted",
  classes_col = "classes",
  contrib_prediction_col = NULL,
  elastic_net_param = 0,
  execution = "auto",
  family = "auto",
  feature_names = NULL,
  feature_types = NULL,
  features_col = "features",
  features_cols = NULL,
  fit_intercept = TRUE,
  handle_invalid = "error",
  label_col = "label",
  label_index_col = NULL,
  lower_bounds_on_coefficients = NULL,
  lower_bounds_on_intercepts = NULL,
  max_iter = 100,
  missing = NaN,
  partitions = 0,
  predicted_label_col = "predicted_label",
  prediction_col = "prediction",
  probability_col = "probability",
  raw_prediction_col = "rawPrediction",
  reg_param = 0,
  standardization = TRUE,
  threads = 0,
  threshold = 0.5,
  thresholds = NULL,
  tol = 1e-6,
  upper_bounds_on_coefficients = NULL,
  upper_bounds_on_intercepts = NULL,
  weight_col = NULL,
  uid = random_string("coppice_logit_")
) {
  make_stage(x, "CoppiceLogit", formula, c(given_arguments(), list(...)), uid)
}
