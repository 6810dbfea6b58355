// JavaParamsTest generates this file from ParameterTable.
package coppice.spark;

import coppice.fit.parameter.ParameterTable;
import coppice.spark.stage.TableParams;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;

/**
 * The parameters of boosting. {@code explainParams} and docs/parameters.md say what each does; a
 * list is text, such as {@code age:1,debt:-1}.
 *
 * @param <T> the stage, which each setter returns
 */
public interface LearnerParams<T> extends FeatureParams<T> {
  /** The Param {@code objective}. */
  default Param<String> objective() {
    return TableParams.ofText(this, ParameterTable.OBJECTIVE);
  }

  /** The value of {@link #objective}. */
  default String getObjective() {
    return getOrDefault(objective());
  }

  /** Sets {@link #objective}. */
  default T setObjective(String value) {
    return TableParams.set(this, objective(), value);
  }

  /** The Param {@code loss}. */
  default Param<String> loss() {
    return TableParams.ofText(this, ParameterTable.LOSS);
  }

  /** The value of {@link #loss}. */
  default String getLoss() {
    return getOrDefault(loss());
  }

  /** Sets {@link #loss}. */
  default T setLoss(String value) {
    return TableParams.set(this, loss(), value);
  }

  /** The Param {@code numClass}. */
  default IntParam numClass() {
    return TableParams.ofInt(this, ParameterTable.NUM_CLASS);
  }

  /** The value of {@link #numClass}. */
  default int getNumClass() {
    return (Integer) getOrDefault(numClass());
  }

  /** Sets {@link #numClass}. */
  default T setNumClass(int value) {
    return TableParams.set(this, numClass(), value);
  }

  /** The Param {@code baseScore}. */
  default DoubleParam baseScore() {
    return TableParams.ofDouble(this, ParameterTable.BASE_SCORE);
  }

  /** The value of {@link #baseScore}. */
  default double getBaseScore() {
    return (Double) getOrDefault(baseScore());
  }

  /** Sets {@link #baseScore}. */
  default T setBaseScore(double value) {
    return TableParams.set(this, baseScore(), value);
  }

  /** The Param {@code skipInvalidLabels}. */
  default BooleanParam skipInvalidLabels() {
    return TableParams.ofBoolean(this, ParameterTable.SKIP_INVALID_LABELS);
  }

  /** The value of {@link #skipInvalidLabels}. */
  default boolean getSkipInvalidLabels() {
    return (Boolean) getOrDefault(skipInvalidLabels());
  }

  /** Sets {@link #skipInvalidLabels}. */
  default T setSkipInvalidLabels(boolean value) {
    return TableParams.set(this, skipInvalidLabels(), value);
  }

  /** The Param {@code labelLimits}. */
  default Param<String> labelLimits() {
    return TableParams.ofText(this, ParameterTable.LABEL_LIMITS);
  }

  /** The value of {@link #labelLimits}. */
  default String getLabelLimits() {
    return getOrDefault(labelLimits());
  }

  /** Sets {@link #labelLimits}. */
  default T setLabelLimits(String value) {
    return TableParams.set(this, labelLimits(), value);
  }

  /** The Param {@code normalizeWeights}. */
  default BooleanParam normalizeWeights() {
    return TableParams.ofBoolean(this, ParameterTable.NORMALIZE_WEIGHTS);
  }

  /** The value of {@link #normalizeWeights}. */
  default boolean getNormalizeWeights() {
    return (Boolean) getOrDefault(normalizeWeights());
  }

  /** Sets {@link #normalizeWeights}. */
  default T setNormalizeWeights(boolean value) {
    return TableParams.set(this, normalizeWeights(), value);
  }

  /** The Param {@code scalePosWeight}. */
  default DoubleParam scalePosWeight() {
    return TableParams.ofDouble(this, ParameterTable.SCALE_POS_WEIGHT);
  }

  /** The value of {@link #scalePosWeight}. */
  default double getScalePosWeight() {
    return (Double) getOrDefault(scalePosWeight());
  }

  /** Sets {@link #scalePosWeight}. */
  default T setScalePosWeight(double value) {
    return TableParams.set(this, scalePosWeight(), value);
  }

  /** The Param {@code classWeight}. */
  default Param<String> classWeight() {
    return TableParams.ofText(this, ParameterTable.CLASS_WEIGHT);
  }

  /** The value of {@link #classWeight}. */
  default String getClassWeight() {
    return getOrDefault(classWeight());
  }

  /** Sets {@link #classWeight}. */
  default T setClassWeight(String value) {
    return TableParams.set(this, classWeight(), value);
  }

  /** The Param {@code huberSlope}. */
  default DoubleParam huberSlope() {
    return TableParams.ofDouble(this, ParameterTable.HUBER_SLOPE);
  }

  /** The value of {@link #huberSlope}. */
  default double getHuberSlope() {
    return (Double) getOrDefault(huberSlope());
  }

  /** Sets {@link #huberSlope}. */
  default T setHuberSlope(double value) {
    return TableParams.set(this, huberSlope(), value);
  }

  /** The Param {@code quantileAlpha}. */
  default Param<String> quantileAlpha() {
    return TableParams.ofText(this, ParameterTable.QUANTILE_ALPHA);
  }

  /** The value of {@link #quantileAlpha}. */
  default String getQuantileAlpha() {
    return getOrDefault(quantileAlpha());
  }

  /** Sets {@link #quantileAlpha}. */
  default T setQuantileAlpha(String value) {
    return TableParams.set(this, quantileAlpha(), value);
  }

  /** The Param {@code tweedieVariancePower}. */
  default DoubleParam tweedieVariancePower() {
    return TableParams.ofDouble(this, ParameterTable.TWEEDIE_VARIANCE_POWER);
  }

  /** The value of {@link #tweedieVariancePower}. */
  default double getTweedieVariancePower() {
    return (Double) getOrDefault(tweedieVariancePower());
  }

  /** Sets {@link #tweedieVariancePower}. */
  default T setTweedieVariancePower(double value) {
    return TableParams.set(this, tweedieVariancePower(), value);
  }

  /** The Param {@code aftLossDistribution}. */
  default Param<String> aftLossDistribution() {
    return TableParams.ofText(this, ParameterTable.AFT_LOSS_DISTRIBUTION);
  }

  /** The value of {@link #aftLossDistribution}. */
  default String getAftLossDistribution() {
    return getOrDefault(aftLossDistribution());
  }

  /** Sets {@link #aftLossDistribution}. */
  default T setAftLossDistribution(String value) {
    return TableParams.set(this, aftLossDistribution(), value);
  }

  /** The Param {@code aftLossDistributionScale}. */
  default DoubleParam aftLossDistributionScale() {
    return TableParams.ofDouble(this, ParameterTable.AFT_LOSS_DISTRIBUTION_SCALE);
  }

  /** The value of {@link #aftLossDistributionScale}. */
  default double getAftLossDistributionScale() {
    return (Double) getOrDefault(aftLossDistributionScale());
  }

  /** Sets {@link #aftLossDistributionScale}. */
  default T setAftLossDistributionScale(double value) {
    return TableParams.set(this, aftLossDistributionScale(), value);
  }

  /** The Param {@code coverage}. */
  default DoubleParam coverage() {
    return TableParams.ofDouble(this, ParameterTable.COVERAGE);
  }

  /** The value of {@link #coverage}. */
  default double getCoverage() {
    return (Double) getOrDefault(coverage());
  }

  /** Sets {@link #coverage}. */
  default T setCoverage(double value) {
    return TableParams.set(this, coverage(), value);
  }

  /** The Param {@code modelPer}. */
  default Param<String> modelPer() {
    return TableParams.ofText(this, ParameterTable.MODEL_PER);
  }

  /** The value of {@link #modelPer}. */
  default String getModelPer() {
    return getOrDefault(modelPer());
  }

  /** Sets {@link #modelPer}. */
  default T setModelPer(String value) {
    return TableParams.set(this, modelPer(), value);
  }

  /** The Param {@code minRowsPerModel}. */
  default IntParam minRowsPerModel() {
    return TableParams.ofInt(this, ParameterTable.MIN_ROWS_PER_MODEL);
  }

  /** The value of {@link #minRowsPerModel}. */
  default int getMinRowsPerModel() {
    return (Integer) getOrDefault(minRowsPerModel());
  }

  /** Sets {@link #minRowsPerModel}. */
  default T setMinRowsPerModel(int value) {
    return TableParams.set(this, minRowsPerModel(), value);
  }

  /** The Param {@code numRound}. */
  default IntParam numRound() {
    return TableParams.ofInt(this, ParameterTable.NUM_ROUND);
  }

  /** The value of {@link #numRound}. */
  default int getNumRound() {
    return (Integer) getOrDefault(numRound());
  }

  /** Sets {@link #numRound}. */
  default T setNumRound(int value) {
    return TableParams.set(this, numRound(), value);
  }

  /** The Param {@code eta}. */
  default DoubleParam eta() {
    return TableParams.ofDouble(this, ParameterTable.ETA);
  }

  /** The value of {@link #eta}. */
  default double getEta() {
    return (Double) getOrDefault(eta());
  }

  /** Sets {@link #eta}. */
  default T setEta(double value) {
    return TableParams.set(this, eta(), value);
  }

  /** The Param {@code effort}. */
  default Param<String> effort() {
    return TableParams.ofText(this, ParameterTable.EFFORT);
  }

  /** The value of {@link #effort}. */
  default String getEffort() {
    return getOrDefault(effort());
  }

  /** Sets {@link #effort}. */
  default T setEffort(String value) {
    return TableParams.set(this, effort(), value);
  }

  /** The Param {@code trials}. */
  default IntParam trials() {
    return TableParams.ofInt(this, ParameterTable.TRIALS);
  }

  /** The value of {@link #trials}. */
  default int getTrials() {
    return (Integer) getOrDefault(trials());
  }

  /** Sets {@link #trials}. */
  default T setTrials(int value) {
    return TableParams.set(this, trials(), value);
  }

  /** The Param {@code space}. */
  default Param<String> space() {
    return TableParams.ofText(this, ParameterTable.SPACE);
  }

  /** The value of {@link #space}. */
  default String getSpace() {
    return getOrDefault(space());
  }

  /** Sets {@link #space}. */
  default T setSpace(String value) {
    return TableParams.set(this, space(), value);
  }

  /** The Param {@code maxModelMb}. */
  default DoubleParam maxModelMb() {
    return TableParams.ofDouble(this, ParameterTable.MAX_MODEL_MB);
  }

  /** The value of {@link #maxModelMb}. */
  default double getMaxModelMb() {
    return (Double) getOrDefault(maxModelMb());
  }

  /** Sets {@link #maxModelMb}. */
  default T setMaxModelMb(double value) {
    return TableParams.set(this, maxModelMb(), value);
  }

  /** The Param {@code booster}. */
  default Param<String> booster() {
    return TableParams.ofText(this, ParameterTable.BOOSTER);
  }

  /** The value of {@link #booster}. */
  default String getBooster() {
    return getOrDefault(booster());
  }

  /** Sets {@link #booster}. */
  default T setBooster(String value) {
    return TableParams.set(this, booster(), value);
  }

  /** The Param {@code lambdaBias}. */
  default DoubleParam lambdaBias() {
    return TableParams.ofDouble(this, ParameterTable.LAMBDA_BIAS);
  }

  /** The value of {@link #lambdaBias}. */
  default double getLambdaBias() {
    return (Double) getOrDefault(lambdaBias());
  }

  /** Sets {@link #lambdaBias}. */
  default T setLambdaBias(double value) {
    return TableParams.set(this, lambdaBias(), value);
  }

  /** The Param {@code numParallelTree}. */
  default IntParam numParallelTree() {
    return TableParams.ofInt(this, ParameterTable.NUM_PARALLEL_TREE);
  }

  /** The value of {@link #numParallelTree}. */
  default int getNumParallelTree() {
    return (Integer) getOrDefault(numParallelTree());
  }

  /** Sets {@link #numParallelTree}. */
  default T setNumParallelTree(int value) {
    return TableParams.set(this, numParallelTree(), value);
  }

  /** The Param {@code multiStrategy}. */
  default Param<String> multiStrategy() {
    return TableParams.ofText(this, ParameterTable.MULTI_STRATEGY);
  }

  /** The value of {@link #multiStrategy}. */
  default String getMultiStrategy() {
    return getOrDefault(multiStrategy());
  }

  /** Sets {@link #multiStrategy}. */
  default T setMultiStrategy(String value) {
    return TableParams.set(this, multiStrategy(), value);
  }

  /** The Param {@code refitDecay}. */
  default DoubleParam refitDecay() {
    return TableParams.ofDouble(this, ParameterTable.REFIT_DECAY);
  }

  /** The value of {@link #refitDecay}. */
  default double getRefitDecay() {
    return (Double) getOrDefault(refitDecay());
  }

  /** Sets {@link #refitDecay}. */
  default T setRefitDecay(double value) {
    return TableParams.set(this, refitDecay(), value);
  }

  /** The Param {@code seed}. */
  default LongParam seed() {
    return TableParams.ofLong(this, ParameterTable.SEED);
  }

  /** The value of {@link #seed}. */
  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  /** Sets {@link #seed}. */
  default T setSeed(long value) {
    return TableParams.set(this, seed(), value);
  }

  /** The Param {@code maxDepth}. */
  default IntParam maxDepth() {
    return TableParams.ofInt(this, ParameterTable.MAX_DEPTH);
  }

  /** The value of {@link #maxDepth}. */
  default int getMaxDepth() {
    return (Integer) getOrDefault(maxDepth());
  }

  /** Sets {@link #maxDepth}. */
  default T setMaxDepth(int value) {
    return TableParams.set(this, maxDepth(), value);
  }

  /** The Param {@code maxLeaves}. */
  default IntParam maxLeaves() {
    return TableParams.ofInt(this, ParameterTable.MAX_LEAVES);
  }

  /** The value of {@link #maxLeaves}. */
  default int getMaxLeaves() {
    return (Integer) getOrDefault(maxLeaves());
  }

  /** Sets {@link #maxLeaves}. */
  default T setMaxLeaves(int value) {
    return TableParams.set(this, maxLeaves(), value);
  }

  /** The Param {@code growPolicy}. */
  default Param<String> growPolicy() {
    return TableParams.ofText(this, ParameterTable.GROW_POLICY);
  }

  /** The value of {@link #growPolicy}. */
  default String getGrowPolicy() {
    return getOrDefault(growPolicy());
  }

  /** Sets {@link #growPolicy}. */
  default T setGrowPolicy(String value) {
    return TableParams.set(this, growPolicy(), value);
  }

  /** The Param {@code lambda}. */
  default DoubleParam lambda() {
    return TableParams.ofDouble(this, ParameterTable.LAMBDA);
  }

  /** The value of {@link #lambda}. */
  default double getLambda() {
    return (Double) getOrDefault(lambda());
  }

  /** Sets {@link #lambda}. */
  default T setLambda(double value) {
    return TableParams.set(this, lambda(), value);
  }

  /** The Param {@code alpha}. */
  default DoubleParam alpha() {
    return TableParams.ofDouble(this, ParameterTable.ALPHA);
  }

  /** The value of {@link #alpha}. */
  default double getAlpha() {
    return (Double) getOrDefault(alpha());
  }

  /** Sets {@link #alpha}. */
  default T setAlpha(double value) {
    return TableParams.set(this, alpha(), value);
  }

  /** The Param {@code gamma}. */
  default DoubleParam gamma() {
    return TableParams.ofDouble(this, ParameterTable.GAMMA);
  }

  /** The value of {@link #gamma}. */
  default double getGamma() {
    return (Double) getOrDefault(gamma());
  }

  /** Sets {@link #gamma}. */
  default T setGamma(double value) {
    return TableParams.set(this, gamma(), value);
  }

  /** The Param {@code minChildWeight}. */
  default DoubleParam minChildWeight() {
    return TableParams.ofDouble(this, ParameterTable.MIN_CHILD_WEIGHT);
  }

  /** The value of {@link #minChildWeight}. */
  default double getMinChildWeight() {
    return (Double) getOrDefault(minChildWeight());
  }

  /** Sets {@link #minChildWeight}. */
  default T setMinChildWeight(double value) {
    return TableParams.set(this, minChildWeight(), value);
  }

  /** The Param {@code minChildSamples}. */
  default IntParam minChildSamples() {
    return TableParams.ofInt(this, ParameterTable.MIN_CHILD_SAMPLES);
  }

  /** The value of {@link #minChildSamples}. */
  default int getMinChildSamples() {
    return (Integer) getOrDefault(minChildSamples());
  }

  /** Sets {@link #minChildSamples}. */
  default T setMinChildSamples(int value) {
    return TableParams.set(this, minChildSamples(), value);
  }

  /** The Param {@code maxDeltaStep}. */
  default DoubleParam maxDeltaStep() {
    return TableParams.ofDouble(this, ParameterTable.MAX_DELTA_STEP);
  }

  /** The value of {@link #maxDeltaStep}. */
  default double getMaxDeltaStep() {
    return (Double) getOrDefault(maxDeltaStep());
  }

  /** Sets {@link #maxDeltaStep}. */
  default T setMaxDeltaStep(double value) {
    return TableParams.set(this, maxDeltaStep(), value);
  }

  /** The Param {@code treeMethod}. */
  default Param<String> treeMethod() {
    return TableParams.ofText(this, ParameterTable.TREE_METHOD);
  }

  /** The value of {@link #treeMethod}. */
  default String getTreeMethod() {
    return getOrDefault(treeMethod());
  }

  /** Sets {@link #treeMethod}. */
  default T setTreeMethod(String value) {
    return TableParams.set(this, treeMethod(), value);
  }

  /** The Param {@code extraTrees}. */
  default BooleanParam extraTrees() {
    return TableParams.ofBoolean(this, ParameterTable.EXTRA_TREES);
  }

  /** The value of {@link #extraTrees}. */
  default boolean getExtraTrees() {
    return (Boolean) getOrDefault(extraTrees());
  }

  /** Sets {@link #extraTrees}. */
  default T setExtraTrees(boolean value) {
    return TableParams.set(this, extraTrees(), value);
  }

  /** The Param {@code derive}. */
  default Param<String> derive() {
    return TableParams.ofText(this, ParameterTable.DERIVE);
  }

  /** The value of {@link #derive}. */
  default String getDerive() {
    return getOrDefault(derive());
  }

  /** Sets {@link #derive}. */
  default T setDerive(String value) {
    return TableParams.set(this, derive(), value);
  }

  /** The Param {@code averageWith}. */
  default Param<String> averageWith() {
    return TableParams.ofText(this, ParameterTable.AVERAGE_WITH);
  }

  /** The value of {@link #averageWith}. */
  default String getAverageWith() {
    return getOrDefault(averageWith());
  }

  /** Sets {@link #averageWith}. */
  default T setAverageWith(String value) {
    return TableParams.set(this, averageWith(), value);
  }

  /** The Param {@code maxBin}. */
  default IntParam maxBin() {
    return TableParams.ofInt(this, ParameterTable.MAX_BIN);
  }

  /** The value of {@link #maxBin}. */
  default int getMaxBin() {
    return (Integer) getOrDefault(maxBin());
  }

  /** Sets {@link #maxBin}. */
  default T setMaxBin(int value) {
    return TableParams.set(this, maxBin(), value);
  }

  /** The Param {@code sketchEps}. */
  default DoubleParam sketchEps() {
    return TableParams.ofDouble(this, ParameterTable.SKETCH_EPS);
  }

  /** The value of {@link #sketchEps}. */
  default double getSketchEps() {
    return (Double) getOrDefault(sketchEps());
  }

  /** Sets {@link #sketchEps}. */
  default T setSketchEps(double value) {
    return TableParams.set(this, sketchEps(), value);
  }

  /** The Param {@code maxCatToOnehot}. */
  default IntParam maxCatToOnehot() {
    return TableParams.ofInt(this, ParameterTable.MAX_CAT_TO_ONEHOT);
  }

  /** The value of {@link #maxCatToOnehot}. */
  default int getMaxCatToOnehot() {
    return (Integer) getOrDefault(maxCatToOnehot());
  }

  /** Sets {@link #maxCatToOnehot}. */
  default T setMaxCatToOnehot(int value) {
    return TableParams.set(this, maxCatToOnehot(), value);
  }

  /** The Param {@code maxCatThreshold}. */
  default IntParam maxCatThreshold() {
    return TableParams.ofInt(this, ParameterTable.MAX_CAT_THRESHOLD);
  }

  /** The value of {@link #maxCatThreshold}. */
  default int getMaxCatThreshold() {
    return (Integer) getOrDefault(maxCatThreshold());
  }

  /** Sets {@link #maxCatThreshold}. */
  default T setMaxCatThreshold(int value) {
    return TableParams.set(this, maxCatThreshold(), value);
  }

  /** The Param {@code catSmooth}. */
  default DoubleParam catSmooth() {
    return TableParams.ofDouble(this, ParameterTable.CAT_SMOOTH);
  }

  /** The value of {@link #catSmooth}. */
  default double getCatSmooth() {
    return (Double) getOrDefault(catSmooth());
  }

  /** Sets {@link #catSmooth}. */
  default T setCatSmooth(double value) {
    return TableParams.set(this, catSmooth(), value);
  }

  /** The Param {@code catPenalty}. */
  default DoubleParam catPenalty() {
    return TableParams.ofDouble(this, ParameterTable.CAT_PENALTY);
  }

  /** The value of {@link #catPenalty}. */
  default double getCatPenalty() {
    return (Double) getOrDefault(catPenalty());
  }

  /** Sets {@link #catPenalty}. */
  default T setCatPenalty(double value) {
    return TableParams.set(this, catPenalty(), value);
  }

  /** The Param {@code minCatCount}. */
  default IntParam minCatCount() {
    return TableParams.ofInt(this, ParameterTable.MIN_CAT_COUNT);
  }

  /** The value of {@link #minCatCount}. */
  default int getMinCatCount() {
    return (Integer) getOrDefault(minCatCount());
  }

  /** Sets {@link #minCatCount}. */
  default T setMinCatCount(int value) {
    return TableParams.set(this, minCatCount(), value);
  }

  /** The Param {@code subsample}. */
  default DoubleParam subsample() {
    return TableParams.ofDouble(this, ParameterTable.SUBSAMPLE);
  }

  /** The value of {@link #subsample}. */
  default double getSubsample() {
    return (Double) getOrDefault(subsample());
  }

  /** Sets {@link #subsample}. */
  default T setSubsample(double value) {
    return TableParams.set(this, subsample(), value);
  }

  /** The Param {@code sampleRows}. */
  default IntParam sampleRows() {
    return TableParams.ofInt(this, ParameterTable.SAMPLE_ROWS);
  }

  /** The value of {@link #sampleRows}. */
  default int getSampleRows() {
    return (Integer) getOrDefault(sampleRows());
  }

  /** Sets {@link #sampleRows}. */
  default T setSampleRows(int value) {
    return TableParams.set(this, sampleRows(), value);
  }

  /** The Param {@code treesPerPass}. */
  default IntParam treesPerPass() {
    return TableParams.ofInt(this, ParameterTable.TREES_PER_PASS);
  }

  /** The value of {@link #treesPerPass}. */
  default int getTreesPerPass() {
    return (Integer) getOrDefault(treesPerPass());
  }

  /** Sets {@link #treesPerPass}. */
  default T setTreesPerPass(int value) {
    return TableParams.set(this, treesPerPass(), value);
  }

  /** The Param {@code samplingMethod}. */
  default Param<String> samplingMethod() {
    return TableParams.ofText(this, ParameterTable.SAMPLING_METHOD);
  }

  /** The value of {@link #samplingMethod}. */
  default String getSamplingMethod() {
    return getOrDefault(samplingMethod());
  }

  /** Sets {@link #samplingMethod}. */
  default T setSamplingMethod(String value) {
    return TableParams.set(this, samplingMethod(), value);
  }

  /** The Param {@code colsampleBytree}. */
  default DoubleParam colsampleBytree() {
    return TableParams.ofDouble(this, ParameterTable.COLSAMPLE_BYTREE);
  }

  /** The value of {@link #colsampleBytree}. */
  default double getColsampleBytree() {
    return (Double) getOrDefault(colsampleBytree());
  }

  /** Sets {@link #colsampleBytree}. */
  default T setColsampleBytree(double value) {
    return TableParams.set(this, colsampleBytree(), value);
  }

  /** The Param {@code colsampleBylevel}. */
  default DoubleParam colsampleBylevel() {
    return TableParams.ofDouble(this, ParameterTable.COLSAMPLE_BYLEVEL);
  }

  /** The value of {@link #colsampleBylevel}. */
  default double getColsampleBylevel() {
    return (Double) getOrDefault(colsampleBylevel());
  }

  /** Sets {@link #colsampleBylevel}. */
  default T setColsampleBylevel(double value) {
    return TableParams.set(this, colsampleBylevel(), value);
  }

  /** The Param {@code colsampleBynode}. */
  default DoubleParam colsampleBynode() {
    return TableParams.ofDouble(this, ParameterTable.COLSAMPLE_BYNODE);
  }

  /** The value of {@link #colsampleBynode}. */
  default double getColsampleBynode() {
    return (Double) getOrDefault(colsampleBynode());
  }

  /** Sets {@link #colsampleBynode}. */
  default T setColsampleBynode(double value) {
    return TableParams.set(this, colsampleBynode(), value);
  }

  /** The Param {@code featureWeights}. */
  default Param<String> featureWeights() {
    return TableParams.ofText(this, ParameterTable.FEATURE_WEIGHTS);
  }

  /** The value of {@link #featureWeights}. */
  default String getFeatureWeights() {
    return getOrDefault(featureWeights());
  }

  /** Sets {@link #featureWeights}. */
  default T setFeatureWeights(String value) {
    return TableParams.set(this, featureWeights(), value);
  }

  /** The Param {@code withheldFeatures}. */
  default Param<String> withheldFeatures() {
    return TableParams.ofText(this, ParameterTable.WITHHELD_FEATURES);
  }

  /** The value of {@link #withheldFeatures}. */
  default String getWithheldFeatures() {
    return getOrDefault(withheldFeatures());
  }

  /** Sets {@link #withheldFeatures}. */
  default T setWithheldFeatures(String value) {
    return TableParams.set(this, withheldFeatures(), value);
  }

  /** The Param {@code monotoneConstraints}. */
  default Param<String> monotoneConstraints() {
    return TableParams.ofText(this, ParameterTable.MONOTONE_CONSTRAINTS);
  }

  /** The value of {@link #monotoneConstraints}. */
  default String getMonotoneConstraints() {
    return getOrDefault(monotoneConstraints());
  }

  /** Sets {@link #monotoneConstraints}. */
  default T setMonotoneConstraints(String value) {
    return TableParams.set(this, monotoneConstraints(), value);
  }

  /** The Param {@code interactionConstraints}. */
  default Param<String> interactionConstraints() {
    return TableParams.ofText(this, ParameterTable.INTERACTION_CONSTRAINTS);
  }

  /** The value of {@link #interactionConstraints}. */
  default String getInteractionConstraints() {
    return getOrDefault(interactionConstraints());
  }

  /** Sets {@link #interactionConstraints}. */
  default T setInteractionConstraints(String value) {
    return TableParams.set(this, interactionConstraints(), value);
  }

  /** The Param {@code rateDrop}. */
  default DoubleParam rateDrop() {
    return TableParams.ofDouble(this, ParameterTable.RATE_DROP);
  }

  /** The value of {@link #rateDrop}. */
  default double getRateDrop() {
    return (Double) getOrDefault(rateDrop());
  }

  /** Sets {@link #rateDrop}. */
  default T setRateDrop(double value) {
    return TableParams.set(this, rateDrop(), value);
  }

  /** The Param {@code skipDrop}. */
  default DoubleParam skipDrop() {
    return TableParams.ofDouble(this, ParameterTable.SKIP_DROP);
  }

  /** The value of {@link #skipDrop}. */
  default double getSkipDrop() {
    return (Double) getOrDefault(skipDrop());
  }

  /** Sets {@link #skipDrop}. */
  default T setSkipDrop(double value) {
    return TableParams.set(this, skipDrop(), value);
  }

  /** The Param {@code oneDrop}. */
  default BooleanParam oneDrop() {
    return TableParams.ofBoolean(this, ParameterTable.ONE_DROP);
  }

  /** The value of {@link #oneDrop}. */
  default boolean getOneDrop() {
    return (Boolean) getOrDefault(oneDrop());
  }

  /** Sets {@link #oneDrop}. */
  default T setOneDrop(boolean value) {
    return TableParams.set(this, oneDrop(), value);
  }

  /** The Param {@code sampleType}. */
  default Param<String> sampleType() {
    return TableParams.ofText(this, ParameterTable.SAMPLE_TYPE);
  }

  /** The value of {@link #sampleType}. */
  default String getSampleType() {
    return getOrDefault(sampleType());
  }

  /** Sets {@link #sampleType}. */
  default T setSampleType(String value) {
    return TableParams.set(this, sampleType(), value);
  }

  /** The Param {@code normalizeType}. */
  default Param<String> normalizeType() {
    return TableParams.ofText(this, ParameterTable.NORMALIZE_TYPE);
  }

  /** The value of {@link #normalizeType}. */
  default String getNormalizeType() {
    return getOrDefault(normalizeType());
  }

  /** Sets {@link #normalizeType}. */
  default T setNormalizeType(String value) {
    return TableParams.set(this, normalizeType(), value);
  }

  /** The Param {@code lambdarankPairMethod}. */
  default Param<String> lambdarankPairMethod() {
    return TableParams.ofText(this, ParameterTable.LAMBDARANK_PAIR_METHOD);
  }

  /** The value of {@link #lambdarankPairMethod}. */
  default String getLambdarankPairMethod() {
    return getOrDefault(lambdarankPairMethod());
  }

  /** Sets {@link #lambdarankPairMethod}. */
  default T setLambdarankPairMethod(String value) {
    return TableParams.set(this, lambdarankPairMethod(), value);
  }

  /** The Param {@code lambdarankNumPairPerSample}. */
  default IntParam lambdarankNumPairPerSample() {
    return TableParams.ofInt(this, ParameterTable.LAMBDARANK_NUM_PAIR_PER_SAMPLE);
  }

  /** The value of {@link #lambdarankNumPairPerSample}. */
  default int getLambdarankNumPairPerSample() {
    return (Integer) getOrDefault(lambdarankNumPairPerSample());
  }

  /** Sets {@link #lambdarankNumPairPerSample}. */
  default T setLambdarankNumPairPerSample(int value) {
    return TableParams.set(this, lambdarankNumPairPerSample(), value);
  }

  /** The Param {@code lambdarankNormalization}. */
  default BooleanParam lambdarankNormalization() {
    return TableParams.ofBoolean(this, ParameterTable.LAMBDARANK_NORMALIZATION);
  }

  /** The value of {@link #lambdarankNormalization}. */
  default boolean getLambdarankNormalization() {
    return (Boolean) getOrDefault(lambdarankNormalization());
  }

  /** Sets {@link #lambdarankNormalization}. */
  default T setLambdarankNormalization(boolean value) {
    return TableParams.set(this, lambdarankNormalization(), value);
  }

  /** The Param {@code lambdarankScoreNormalization}. */
  default BooleanParam lambdarankScoreNormalization() {
    return TableParams.ofBoolean(this, ParameterTable.LAMBDARANK_SCORE_NORMALIZATION);
  }

  /** The value of {@link #lambdarankScoreNormalization}. */
  default boolean getLambdarankScoreNormalization() {
    return (Boolean) getOrDefault(lambdarankScoreNormalization());
  }

  /** Sets {@link #lambdarankScoreNormalization}. */
  default T setLambdarankScoreNormalization(boolean value) {
    return TableParams.set(this, lambdarankScoreNormalization(), value);
  }

  /** The Param {@code ndcgExpGain}. */
  default BooleanParam ndcgExpGain() {
    return TableParams.ofBoolean(this, ParameterTable.NDCG_EXP_GAIN);
  }

  /** The value of {@link #ndcgExpGain}. */
  default boolean getNdcgExpGain() {
    return (Boolean) getOrDefault(ndcgExpGain());
  }

  /** Sets {@link #ndcgExpGain}. */
  default T setNdcgExpGain(boolean value) {
    return TableParams.set(this, ndcgExpGain(), value);
  }

  /** The Param {@code evalMetric}. */
  default Param<String> evalMetric() {
    return TableParams.ofText(this, ParameterTable.EVAL_METRIC);
  }

  /** The value of {@link #evalMetric}. */
  default String getEvalMetric() {
    return getOrDefault(evalMetric());
  }

  /** Sets {@link #evalMetric}. */
  default T setEvalMetric(String value) {
    return TableParams.set(this, evalMetric(), value);
  }

  /** The Param {@code trainTestRatio}. */
  default DoubleParam trainTestRatio() {
    return TableParams.ofDouble(this, ParameterTable.TRAIN_TEST_RATIO);
  }

  /** The value of {@link #trainTestRatio}. */
  default double getTrainTestRatio() {
    return (Double) getOrDefault(trainTestRatio());
  }

  /** Sets {@link #trainTestRatio}. */
  default T setTrainTestRatio(double value) {
    return TableParams.set(this, trainTestRatio(), value);
  }

  /** The Param {@code timeCol}. */
  default Param<String> timeCol() {
    return TableParams.ofText(this, ParameterTable.TIME_COLUMN);
  }

  /** The value of {@link #timeCol}. */
  default String getTimeCol() {
    return getOrDefault(timeCol());
  }

  /** Sets {@link #timeCol}. */
  default T setTimeCol(String value) {
    return TableParams.set(this, timeCol(), value);
  }

  /** The Param {@code foldCol}. */
  default Param<String> foldCol() {
    return TableParams.ofText(this, ParameterTable.FOLD_COLUMN);
  }

  /** The value of {@link #foldCol}. */
  default String getFoldCol() {
    return getOrDefault(foldCol());
  }

  /** Sets {@link #foldCol}. */
  default T setFoldCol(String value) {
    return TableParams.set(this, foldCol(), value);
  }

  /** The Param {@code earlyStoppingRounds}. */
  default IntParam earlyStoppingRounds() {
    return TableParams.ofInt(this, ParameterTable.EARLY_STOPPING_ROUNDS);
  }

  /** The value of {@link #earlyStoppingRounds}. */
  default int getEarlyStoppingRounds() {
    return (Integer) getOrDefault(earlyStoppingRounds());
  }

  /** Sets {@link #earlyStoppingRounds}. */
  default T setEarlyStoppingRounds(int value) {
    return TableParams.set(this, earlyStoppingRounds(), value);
  }

  /** The Param {@code maximizeEvaluationMetrics}. */
  default BooleanParam maximizeEvaluationMetrics() {
    return TableParams.ofBoolean(this, ParameterTable.MAXIMIZE_EVALUATION_METRICS);
  }

  /** The value of {@link #maximizeEvaluationMetrics}. */
  default boolean getMaximizeEvaluationMetrics() {
    return (Boolean) getOrDefault(maximizeEvaluationMetrics());
  }

  /** Sets {@link #maximizeEvaluationMetrics}. */
  default T setMaximizeEvaluationMetrics(boolean value) {
    return TableParams.set(this, maximizeEvaluationMetrics(), value);
  }

  /** The Param {@code merge}. */
  default Param<String> merge() {
    return TableParams.ofText(this, ParameterTable.MERGE);
  }

  /** The value of {@link #merge}. */
  default String getMerge() {
    return getOrDefault(merge());
  }

  /** Sets {@link #merge}. */
  default T setMerge(String value) {
    return TableParams.set(this, merge(), value);
  }

  /** The Param {@code checkpointPath}. */
  default Param<String> checkpointPath() {
    return TableParams.ofText(this, ParameterTable.CHECKPOINT_PATH);
  }

  /** The value of {@link #checkpointPath}. */
  default String getCheckpointPath() {
    return getOrDefault(checkpointPath());
  }

  /** Sets {@link #checkpointPath}. */
  default T setCheckpointPath(String value) {
    return TableParams.set(this, checkpointPath(), value);
  }

  /** The Param {@code checkpointInterval}. */
  default IntParam checkpointInterval() {
    return TableParams.ofInt(this, ParameterTable.CHECKPOINT_INTERVAL);
  }

  /** The value of {@link #checkpointInterval}. */
  default int getCheckpointInterval() {
    return (Integer) getOrDefault(checkpointInterval());
  }

  /** Sets {@link #checkpointInterval}. */
  default T setCheckpointInterval(int value) {
    return TableParams.set(this, checkpointInterval(), value);
  }

  /** The Param {@code maxHistogramMb}. */
  default DoubleParam maxHistogramMb() {
    return TableParams.ofDouble(this, ParameterTable.MAX_HISTOGRAM_MB);
  }

  /** The value of {@link #maxHistogramMb}. */
  default double getMaxHistogramMb() {
    return (Double) getOrDefault(maxHistogramMb());
  }

  /** Sets {@link #maxHistogramMb}. */
  default T setMaxHistogramMb(double value) {
    return TableParams.set(this, maxHistogramMb(), value);
  }
}
