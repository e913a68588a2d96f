"""Every notice, declared once. The part of a name before the dot is its stable code.

To raise one, call `build_notice` with its name and a value for each of its {places}.
"""

from fdrcore.notices.templates import Assumption, Fact, FixTemplate, Guarantee, NoticeTemplate
from fdrcore.options import ASK_THE_USER

WHY_NOT_TWICE = "Adjusting them again would correct twice, and lose real findings."
_GIVE_TOTAL = "Use the full table, or give the total number of tests that were run."
_ASK_FOR_TOTAL = FixTemplate("Total number of tests", {"n_tests": ASK_THE_USER})
_CONFIRM_P_COLUMN = FixTemplate(
    "That is right", {"p_column": Fact("p_column"), "scale": Fact("scale")}
)
_ASK_FOR_P_COLUMN = FixTemplate("Choose the column", {"p_column": ASK_THE_USER})
_KEEP_P_COLUMN = FixTemplate("Keep {column}", {"p_column": Fact("p_column")})
_USE_AS_EFFECT = FixTemplate("Use {column}", {"effect_column": Fact("effect_column")})
_ASK_FOR_EFFECT = FixTemplate("Choose the effect", {"effect_column": ASK_THE_USER})
_USE_PERMUTATION_FORMULA = FixTemplate(
    "Use (b + 1)/(B + 1) with B = {permutations:,}", {"permutations": Fact("permutations")}
)
_USE_AS_ADJUSTED = FixTemplate("Use them as adjusted values", {"as_adjusted": True})
_STOP_WEIGHTING = FixTemplate("Stop weighting", {"covariate": None})
_AS_THE_FILE_DID = {"method": Fact("method"), "covariate": None, "null": "theoretical"}

_DO_AS_THE_FILE_DID = (
    FixTemplate("Use only its rows", _AS_THE_FILE_DID | {"rows_with": Fact("rows_with")}),
    FixTemplate("Correct within each {groups}", _AS_THE_FILE_DID | {"group_by": Fact("group_by")}),
    FixTemplate(
        "Use {label}", _AS_THE_FILE_DID | {"method": Fact("only_method"), "group_by": None}
    ),
)
_NEUTRAL_COVARIATE = Assumption(
    "The weighting column says nothing about the p-values of rows with no real effect.",
    "It is a standard error, or the mean of just one group.",
)
_UNRELATED_WITHIN_A_VALUE = Assumption(
    "Rows with the same value in the weighting column are not correlated.",
    "The column names pathways or chromosomes, whose genes move together.",
)


def _weighted(*assumptions: Assumption, methods: str = "") -> NoticeTemplate:
    return NoticeTemplate(
        title="The tests are weighted",
        line="Weighted by {column}: {gained:,} gained, {lost:,} lost",
        detail="Rows that {column} marks as well measured get a more lenient cut-off, and the "
        "others a stricter one. Against plain Benjamini–Hochberg, that gains {gained:,} findings "
        "and loses {lost:,}.",
        guarantee=Guarantee.DOUBTED,
        assumptions=assumptions,
        methods=methods,
        fixes=(_STOP_WEIGHTING,),
    )


NOTICES = {
    # Is the list whole?
    "truncated": NoticeTemplate(
        title="Only the top hits seem to be listed",
        detail="None of the {count:,} p-values is above {largest}, whereas a full set of tests "
        "reaches almost 1. So this looks like a list of top hits, and far more of it may be false "
        "than the threshold says.",
        remedy=_GIVE_TOTAL,
        guarantee=Guarantee.VOID,
        methods="The list appears to hold only the top hits and was corrected as it stands, so "
        "these figures are optimistic.",
        fixes=(_ASK_FOR_TOTAL,),
        picture="cut_off",
    ),
    "truncated.end": NoticeTemplate(
        title="The largest p-values seem to be missing",
        detail="The p-values stop sharply at {largest}. If larger ones were removed, a few "
        "percent too few tests are counted, and the list is slightly too long.",
        remedy=_GIVE_TOTAL,
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "No tests were removed from the table.",
                "Rows with the largest p-values were deleted.",
            ),
        ),
        methods="No p-value exceeded {largest}, so a few tests may have gone uncounted.",
        fixes=(_ASK_FOR_TOTAL,),
        picture="cut_off",
    ),
    "truncated.total": NoticeTemplate(
        title="The total number of tests is too low for this list of hits",
        detail="The listed p-values stop at {largest}, and a total of {total:,} leaves only "
        "{unlisted} above that. So many p-values that small come with far more that are larger.",
        remedy="Give the number of all tests that were run, such as all the genes measured.",
        guarantee=Guarantee.VOID,
        methods="The list appears to hold only the top hits of more tests than were counted, so "
        "these figures are optimistic.",
        fixes=(_ASK_FOR_TOTAL,),
        picture="cut_off",
    ),
    "all_small": NoticeTemplate(
        title="Every p-value is small, as in a list of hits",
        detail="All {count} p-values are 0.05 or less. If these are all the tests that you ran, "
        "the results stand. If you picked them from more tests, they are too optimistic.",
        remedy="Give the total number of tests that were run.",
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "These are all the tests that were run.",
                "These were picked from a longer list because they were significant.",
            ),
        ),
        fixes=(_ASK_FOR_TOTAL,),
    ),
    "filtered": NoticeTemplate(
        title="The table seems to be filtered by effect size",
        detail="No value of {column} is nearer to no change than {edge}, though many lie just "
        "beyond that. Such a filter removes mostly large p-values, so the list is too long.",
        remedy="Use the full table, or give the total number of tests. Cut by effect size "
        "afterwards.",
        guarantee=Guarantee.VOID,
        methods="The table appears to have been filtered by effect size before the correction, "
        "so these figures are optimistic.",
        fixes=(_ASK_FOR_TOTAL,),
    ),
    "single_test": NoticeTemplate(
        title="There is only one p-value",
        detail="One p-value needs no adjustment, and an FDR estimate needs other tests to compare "
        "with. All that it supports is a lower bound on the chance that there is no real effect.",
        remedy="Report the raw p-value and the lower bound.",
    ),
    # Are these raw p-values?
    "already_adjusted": NoticeTemplate(
        title="The values are already adjusted",
        detail="The name {column} says that these values are already adjusted. They were used as "
        f"you asked. {WHY_NOT_TWICE}",
        remedy="Choose the raw p-value column if there is one.",
        guarantee=Guarantee.VOID,
        methods="The input column appears to have been adjusted already.",
        fixes=(_USE_AS_ADJUSTED, _ASK_FOR_P_COLUMN),
    ),
    "already_adjusted.printed": NoticeTemplate(
        title="The printout says that its p-values are already adjusted",
        detail=f"The printout names its adjustment, {{method}}. {WHY_NOT_TWICE}",
        remedy="Use them as they are, or run the test again with no adjustment.",
        guarantee=Guarantee.VOID,
        methods="The input had been adjusted already.",
        fixes=(_USE_AS_ADJUSTED,),
    ),
    "looks_adjusted": NoticeTemplate(
        title="The values look already adjusted, or come from an exact test",
        detail="{share} of the largest values repeat another exactly, as adjusted p-values do. "
        "Adjusting those again would lose real findings. Raw p-values of exact tests, such as "
        "Fisher's, repeat too, and then the list stands.",
        remedy="Check how the column was made, and use raw p-values.",
        serious=True,
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The values are raw p-values.",
                "The column holds adjusted values under another name.",
            ),
        ),
        methods="Many of the largest values were tied, as with exact tests or values that were "
        "already adjusted.",
        fixes=(_USE_AS_ADJUSTED,),
        picture="spikes",
    ),
    "discrete.zeros": NoticeTemplate(
        title="Some p-values are exactly 0",
        detail="The list has {zeros} of exactly 0, and the next smallest is {smallest}. Such a 0 "
        "comes from rounding or from too few permutations, and passes any correction even when "
        "nothing is real.",
        remedy="Give the number of permutations, B. Each p-value b/B then becomes (b + 1)/(B + 1).",
        guarantee=Guarantee.VOID,
        methods="The input held {zeros} of exactly 0, which overstates the evidence.",
        fixes=(
            _USE_PERMUTATION_FORMULA,
            FixTemplate("Number of permutations", {"permutations": ASK_THE_USER}),
        ),
        picture="spikes",
    ),
    "discrete": NoticeTemplate(
        title="The p-values take few different values",
        detail="The {count:,} p-values between 0 and 1 take only {distinct}, so they are rounded "
        "or come from an exact test. The list stands, but the FDR estimates are rough.",
        remedy="If they are rounded, export more digits; if they are from permutations, run more.",
        methods="The p-values were discrete, so the FDR estimates are rough.",
        picture="spikes",
    ),
    # What do the p-values test?
    "omnibus": NoticeTemplate(
        title="The p-values compare several groups at once",
        detail="{columns} shows that each p-value asks whether any of several groups differ, and "
        "{effect} compares only two of them. The list is sound, but it has no up and down, and no "
        "fold change can be tested.",
        remedy="For those, export the comparison of just two groups.",
        methods="Each p-value tested for a difference among several groups.",
    ),
    "omnibus.unrelated": NoticeTemplate(
        title="The p-values do not test the effect beside them",
        detail="The p-values do not follow {effect}, as when several groups are compared at once, "
        "or the effect is from another comparison. The list is sound, but it has no up and down, "
        "and no fold change can be tested.",
        remedy="For those, export the comparison of just two groups.",
        fixes=(FixTemplate("They do test {effect}", {"test_kind": "two-sided"}), _ASK_FOR_EFFECT),
    ),
    "one_sided": NoticeTemplate(
        title="The tests are one-sided",
        line="The tests are one-sided: they look {side}",
        detail="The p-values are one-sided, going by {columns}: they look {side}. The list is "
        "sound, but cannot hold a change the other way.",
        remedy="To test a fold change, or compare directions across contrasts, use two-sided ones.",
        methods="The original tests were one-sided.",
        fixes=(FixTemplate("Make them two-sided", {"two_sided": Fact("two_sided")}),),
    ),
    "tested_cut": NoticeTemplate(
        title="The p-values already test against a cut",
        line="The p-values already test for more than {amount}",
        detail="Going by {columns}, your software tested for a change of more than {amount}, and "
        "not just for any change. So that is what the list shows, and many p-values near 1 are "
        "expected.",
        remedy="There is no need to apply that cut again.",
    ),
    "shrunk": NoticeTemplate(
        title="The effects were shrunk, and the p-values are from before that",
        detail="{columns} are too small to give the p-values, as after DESeq2's lfcShrink. The "
        "list is sound. A fold change is tested cautiously, and a difference between contrasts "
        "cannot be tested.",
        remedy="For that, export the effects before shrinkage.",
    ),
    # Is the null right?
    "inflated": NoticeTemplate(
        title="Very many rows differ a little: check for a batch effect",
        detail="Even the weak results are stronger than chance gives. A strong treatment does "
        "that, and then the list stands. So does a batch effect, and then it does not.",
        remedy="Look at a PCA of your samples: they should group by condition, not by batch. The "
        "empirical null shows the worst case.",
        fixes=(FixTemplate("Use the empirical null", {"null": Fact("null")}),),
        picture="inflated",
    ),
    "conservative": NoticeTemplate(
        title="The p-values are larger than chance alone would give",
        detail="That is usual in RNA-seq, and comes from genes with hardly any reads. Otherwise "
        "the test may overstate the noise, or be one-sided. It can cost findings, but adds no "
        "false ones.",
        remedy="Nothing is needed. Setting aside rows with almost no data can find more.",
        picture="conservative",
    ),
    "conservative.hill": NoticeTemplate(
        title="The histogram is a hill, where it should be flat",
        detail="Both small and large p-values are rarer than middling ones, which a sound test "
        "does not give. The test may overstate the noise, or ignore that samples are paired.",
        remedy="Check that the test suits your design.",
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The hill in the histogram does not come from a wrong test.",
                "A paired experiment was tested as unpaired, or a batch was left out of the model.",
            ),
        ),
        methods="The histogram of the p-values was hill-shaped, so the tests may be miscalibrated.",
        picture="hill",
    ),
    "u_shaped": NoticeTemplate(
        title="The histogram rises again towards 1",
        detail="It should be flat there. The usual causes are harmless: rows with almost no data, "
        "or one-sided tests. But one-sided tests that understate the noise give this shape too, "
        "and then many findings are false.",
        remedy="Check that the test suits your design, and that the p-values are raw.",
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The rise of the histogram towards 1 has a harmless cause.",
                "The tests are one-sided, and understate the noise.",
            ),
        ),
        methods="The p-values were not uniform towards 1, so the tests may be miscalibrated.",
        picture="u",
    ),
    "u_shaped.pile": NoticeTemplate(
        title="Many p-values are 1",
        detail="{share} of the p-values pile up at 1, as from exact tests, tests with almost no "
        "data, or values that were already adjusted. That costs findings and adds no false ones.",
        remedy="Check that the p-values are raw.",
        picture="u",
    ),
    "u_shaped.wide": NoticeTemplate(
        title="The histogram is a U, as from one-sided tests that understate the noise",
        detail="It rises smoothly at both ends. Read as one-sided tests, the results spread "
        "{null_sd} times as widely as chance allows. Unless very many effects are real, in both "
        "directions, many findings are false.",
        remedy="Look for a batch effect, fix the model and test again. The empirical null shows "
        "the worst case.",
        guarantee=Guarantee.VOID,
        methods="The histogram of the p-values was U-shaped, as with one-sided tests whose null "
        "is too wide.",
        fixes=(
            FixTemplate(
                "Use a one-sided empirical null",
                {"null": Fact("null"), "alternative": Fact("alternative")},
            ),
        ),
        picture="u",
    ),
    # The estimate of π0
    "few_tests": NoticeTemplate(
        title="There are too few tests to estimate the share with no effect (π0)",
        detail="π0 cannot be estimated well from {tests}; that takes about {needed} or more.",
        remedy="Leave π0 at 1 unless you know it from elsewhere.",
        serious=True,
        methods="With {tests}, the estimate of π0 is rough.",
        fixes=(FixTemplate("Set π0 to 1", {"pi0": 1.0}),),
    ),
    "pi0_fallback": NoticeTemplate(
        title="π0 could not be estimated safely, so 1 was used",
        detail="The {estimator} estimate of π0 was not used, because {reason}. π0 = 1 was used "
        "instead, which is the cautious choice.",
        serious=True,
        fixes=(FixTemplate("Set π0 to 1", {"pi0": 1.0}),),
    ),
    "pi0_fallback.posed": NoticeTemplate(
        title="π0 stays at 1 for this question",
        detail="π0 is the share of rows with no change at all, which says nothing about this "
        "question. So the FDR estimates use 1, the cautious choice. The list is not affected.",
        fixes=(FixTemplate("Set π0 to 1", {"pi0": 1.0}),),
    ),
    # A change beyond a cut
    "beyond.stand_in": NoticeTemplate(
        title="The fold-change test is cautious for this table",
        detail="For {tests}, no column gives the standard error, as with edgeR or shrunk fold "
        "changes. It was worked back from the effect and the p-value. For a test of two groups "
        "that can miss findings, but adds no false ones.",
        remedy="edgeR's glmTreat or DESeq2's lfcThreshold can find more.",
    ),
    "beyond.no_effect": NoticeTemplate(
        title="Some tests have no finite effect",
        detail="The effect is missing or infinite in {tests}. These cannot be shown to be beyond "
        "the cut, and count as tests with p = 1.",
        remedy="Look at them by hand: a gene that is absent from one group has an infinite change.",
        methods="With no finite effect, {tests} counted as p = 1.",
    ),
    # Across contrasts
    "matched": NoticeTemplate(
        title="The contrasts were matched by an identifier",
        line="Matched by {columns}: {in_all:,} in all contrasts{only_some}{no_key}",
        detail="By {columns}, {in_all:,} rows are in all contrasts and {in_some:,} in only "
        "some.{unkeyed}",
        remedy="Choose another column if that is not the identifier.",
        methods="Rows were matched by {columns}.",
    ),
    "could_test_genes": NoticeTemplate(
        title="Several rows belong to one gene",
        line="{these} to {some_genes}",
        detail="{these} to {some_genes}. The error rate is for the {rows}, and more of their "
        "{genes} can be false.",
        remedy="For a list of genes with its own FDR, test each gene once.",
        fixes=(FixTemplate("Test each {gene} once", {"per": Fact("per")}),),
    ),
    "genes.best_rows": NoticeTemplate(
        title="The table seems cut to each gene's best row",
        detail="Hardly any {gene} has more than one row in {parts}. The best of several p-values "
        "is too small, so too many look significant.",
        remedy="Give all the rows that were tested.",
        guarantee=Guarantee.VOID,
        methods="The table appears to list only the best row for each {gene}.",
    ),
    "genes.one_row_each": NoticeTemplate(
        title="Each gene has only one row, which may be the best of several",
        detail="No name in {column} repeats, so there is nothing to combine. If only the best row "
        "of each was kept, too many look significant.",
        remedy="Give all the rows. If each was tested only once, test each row.",
        guarantee=Guarantee.VOID,
        methods="The table listed only one row for each {gene}.",
        fixes=(FixTemplate("Test each row", {"per": None}),),
    ),
    "genes.unnamed": NoticeTemplate(
        title="Rows with no gene are left out",
        detail="{rows} with a p-value but no name in {column} did not count.",
        methods="Rows with no {gene} were left out.",
    ),
    "genes.stacked": NoticeTemplate(
        title="A gene's rows come from several comparisons: test them apart, or together?",
        detail="Each {gene} has rows for several values of {stacked}. A finding then changed in "
        "at least one of them, and the list does not say in which.",
        remedy="If each comparison is a question of its own, correct within groups.",
        serious=True,
        fixes=(
            FixTemplate("Correct within each {stacked}", {"group_by": Fact("group_by")}),
            FixTemplate("Keep them together", {"pooled": True}),
        ),
    ),
    "recounted": NoticeTemplate(
        title="The saved analysis gave another count when it was saved",
        line="Saved as {then} by version {saved_by}; version {opened_by} gives {now}",
        detail="Version {saved_by} found {then} significant, and version {opened_by} finds {now}. "
        "A calculation has been corrected since, or the saved options were edited.",
        remedy="Report the new numbers, with the new version.",
        serious=True,
    ),
    "matched.loose": NoticeTemplate(
        title="Letter case or Ensembl versions keep many names apart",
        detail="Without letter case and version suffixes there would be {more:,} more matches.",
        serious=True,
        fixes=(FixTemplate("Ignore case and versions", {"loose_keys": True}),),
    ),
    "matched.repeats": NoticeTemplate(
        title="Names that repeat were left out",
        detail="As you asked, {keys} that repeat within a contrast are left out of all contrasts.",
        methods="Identifiers that repeated within a contrast were left out.",
    ),
    "joint.shared": NoticeTemplate(
        title="The test of a shared change is cautious",
        detail="It finds fewer than a Venn diagram does, because it keeps the FDR and a Venn "
        "diagram does not. What it does not find may still be shared.",
    ),
    "joint.some": NoticeTemplate(
        title="The test of a change in some contrasts is cautious",
        detail="It allows for the many ways to pick that many contrasts. So a row can be "
        "significant in each of them alone, and still not pass here.",
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The contrasts are independent, or tend to agree, as they do with one shared "
                "control.",
                "One contrast is A against B and another is B against C.",
            ),
        ),
    ),
    "joint.differ": NoticeTemplate(
        title="A direct contrast is better, where the samples are at hand",
        detail="This test is cautious if the contrasts share a control. It compares experiments, "
        "so it takes a batch effect or one odd sample for a difference.",
        remedy="If you can, test the direct contrast in the original tool.",
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The contrasts do not differ by batch.",
                "One was measured last year, and the other on a new sequencer.",
            ),
        ),
    ),
    "joint.no_error": NoticeTemplate(
        title="Some rows have no usable standard error",
        detail="For {tests}, a contrast has no standard error that fits. They count as p = 1.",
        methods="With no usable standard error, {tests} counted as p = 1.",
    ),
    "joint.no_sign": NoticeTemplate(
        title="Some rows have a p-value but no direction",
        line="No direction in one contrast: {tests}",
        detail="For {tests}, a contrast has a p-value but no effect. That contrast cannot show "
        "which way they changed, so it counts as p = 1 for them.",
        remedy="Fill in the effects, or ask for a change either way.",
        methods="For {tests}, a contrast had no direction and counted as p = 1.",
    ),
    "same_input": NoticeTemplate(
        title="Two contrasts are the same file",
        line="{names} are the same file",
        detail="{names} hold the same bytes, and were read in the same way. A contrast shares "
        "every finding with itself, and differs from itself in none.",
        remedy="Check that you picked the right files.",
        serious=True,
    ),
    "joint.opposed": NoticeTemplate(
        title="The noise in the two contrasts goes opposite ways",
        detail="Among rows with no sign of change, the contrasts correlate at {correlation}. That "
        "happens for A against B beside B against C, or if one is the other way round. "
        "Differences then look larger than they are.",
        remedy="Flip a reversed contrast, or test the direct contrast in the original tool.",
        guarantee=Guarantee.VOID,
        methods="The errors of the two contrasts were negatively correlated.",
        fixes=(FixTemplate("Flip {second}", {"flip": Fact("flip")}),),
    ),
    # Weighting
    "could_weight": NoticeTemplate(
        title="Weighting could find more at the same FDR",
        line="Weighting by {column} could find more at the same FDR",
        detail="{column} tells which rows were measured well enough to show a change. Weighting "
        "gives those a more lenient cut-off, and the others a stricter one. It often finds more, "
        "and can lose a few.",
        remedy="Decide before you see the gain, and report that you did it.",
        fixes=(FixTemplate("Weight by {column}", {"covariate": Fact("covariate")}),),
    ),
    "weighted": _weighted(_NEUTRAL_COVARIATE),
    "weighted.shared": _weighted(
        _NEUTRAL_COVARIATE,
        _UNRELATED_WITHIN_A_VALUE,
        methods="The error rate assumes that tests with the same value of the covariate are not "
        "correlated.",
    ),
    "weighted.flat": NoticeTemplate(
        title="Weighting does not help here, so all weights are 1",
        detail="{column} does not tell which rows can show a change. The results are those of "
        "plain Benjamini–Hochberg.",
        methods="Weighting by {column} was tried, and gave all tests the same weight.",
        fixes=(_STOP_WEIGHTING,),
    ),
    "weights_unused": NoticeTemplate(
        title="Weighting does not apply here",
        line="Not weighted: {reason}",
        detail="The tests were not weighted by {column}, because {reason}.",
        serious=True,
        methods="The tests were not weighted.",
        fixes=(_STOP_WEIGHTING,),
    ),
    "dependent_covariate": NoticeTemplate(
        title="The weighting column is tied to the p-values",
        detail="Rows that {column} favours have smaller p-values even where nothing is real. So "
        "the weights reward luck, and the list is too long.",
        remedy="Weight by a column that ignores the comparison, such as the mean count, or by "
        "none.",
        guarantee=Guarantee.VOID,
        methods="The covariate appears to be related to the p-values under the null.",
        fixes=(_STOP_WEIGHTING,),
    ),
    "dependent_covariate.compared": NoticeTemplate(
        title="The weighting column comes from the comparison itself",
        detail="{column} seems to be {kind}. That is tied to the p-values even where nothing is "
        "real, so the weights reward luck.",
        remedy="Weight by a column that ignores the groups, such as the mean of all samples, or "
        "by none.",
        guarantee=Guarantee.VOID,
        methods="The covariate appears to be {kind}, which is tied to null p-values.",
        fixes=(_STOP_WEIGHTING,),
    ),
    # The file's own adjusted column
    "as_adjusted": NoticeTemplate(
        title="There are no raw p-values, so there is no FDR estimate, bound or check",
        detail="The values of {column} were used as they are. FDR estimates, the bound for a "
        "shortlist, the checks and the other methods all need the raw p-values.",
        remedy="Export the raw p-values of all tests to get those.",
    ),
    "adjusted_agrees": NoticeTemplate(
        title="The file's own adjusted values agree with ours",
        detail="The adjusted p-values agree with the file's own column {column}{where}.",
        quiet=True,
    ),
    "adjusted_differs": NoticeTemplate(
        title="The file's own adjusted values differ from ours",
        line="The file's own {column} gives {theirs:,}, against our {ours:,}",
        detail="The file's own column {column} gives {theirs:,} and we give {ours:,}. "
        "{explanation}",
        remedy="Report one of the two, and say which.",
        fixes=_DO_AS_THE_FILE_DID,
    ),
    "adjusted_differs.same_count": NoticeTemplate(
        title="The file's own adjusted values give the same count, but differ from ours",
        detail="The file's own column {column} gives the same count as ours, from other values. "
        "{explanation}",
        remedy="Quote adjusted values from one of the two, and say which.",
        fixes=_DO_AS_THE_FILE_DID,
    ),
    "adjusted_differs.partial": NoticeTemplate(
        title="The file's own adjusted values point to more tests than are counted",
        detail="The values in the file's own column {column} are not those that its rows give. "
        "{explanation}",
        remedy=_GIVE_TOTAL,
        guarantee=Guarantee.VOID,
        methods="The table's own adjusted values suggest that more tests were run than were "
        "counted here.",
        fixes=(
            FixTemplate(
                "Count {per_group:,} tests in each {groups}",
                {"n_tests": Fact("per_group"), "group_by": Fact("group_by")},
            ),
            FixTemplate("Count {n_tests:,} tests", {"n_tests": Fact("n_tests")}),
            FixTemplate("All tests are listed", {"n_tests": Fact("listed")}),
            _ASK_FOR_TOTAL,
        ),
    ),
    # Which rows and columns were used?
    "repeated_labels": NoticeTemplate(
        title="There are several comparisons: correct them apart, or together?",
        detail="The same names are tested for each value of {column}. All rows were corrected "
        "together, so the promise is for the pooled list, and not for any one comparison.",
        remedy="If each comparison is a question of its own, correct within groups.",
        serious=True,
        fixes=(
            FixTemplate("Correct within each {column}", {"group_by": Fact("group_by")}),
            FixTemplate("Correct all together", {"pooled": True}),
        ),
    ),
    "several_p_columns": NoticeTemplate(
        title="Several columns look like p-values",
        line="{column} was used, not {others}",
        detail="Several columns look like p-values. {column} was used, not {others}.",
        remedy="Choose the test that you planned, not the one that finds most. If each column is a "
        "contrast, use them all.",
        serious=True,
        fixes=(
            FixTemplate("Use all {count}", {"p_columns": Fact("stack")}),
            _KEEP_P_COLUMN,
            FixTemplate("Use {second_name}", {"p_column": Fact("second")}),
            FixTemplate("Use {third_name}", {"p_column": Fact("third")}),
        ),
    ),
    "several_p_columns.omnibus": NoticeTemplate(
        title="The table also has a test of all contrasts together",
        line="{column} was used, not {others}",
        detail="{column} was used. {others} tests all the contrasts together.",
        remedy="Use that only if it is your question.",
        fixes=(FixTemplate("Use {second_name}", {"p_column": Fact("second")}),),
    ),
    "several_p_columns.many": NoticeTemplate(
        title="Many columns look like p-values",
        line="{column} was used, of many p-value columns",
        detail="Several columns look like p-values. {column} was used, not {others}.",
        remedy="Choose the test that you mean. If each column is a contrast, use them all.",
        serious=True,
        fixes=(
            FixTemplate("Use all {count}", {"p_columns": "all"}),
            _KEEP_P_COLUMN,
            _ASK_FOR_P_COLUMN,
        ),
    ),
    "several_p_columns.best": NoticeTemplate(
        title="The p-value that allows for picking the best test was used",
        line="{column} was used, not {other}",
        detail="{other} is far smaller than {column} in nearly every row, as when each row is the "
        "best of many tests, such as a gene's best variant. Only {column} allows for that choice, "
        "so it was used.",
        remedy="Use the nominal one only if each row is a single test.",
        fixes=(FixTemplate("Use {other}", {"p_column": Fact("nominal")}),),
    ),
    "several_p_columns.fit": NoticeTemplate(
        title="Another p-value column seems to measure the quality of a fit",
        line="{column} was used, not {other}",
        detail="A test statistic gives back {column}, so that was used. {other} is tiny in nearly "
        "every row, as when it says how well a model fits.",
        remedy="Use it only if it is your question.",
        fixes=(FixTemplate("Use {other}", {"p_column": Fact("fit")}),),
    ),
    "several_sheets": NoticeTemplate(
        title="Other sheets or files hold p-values too",
        detail="{chosen} was read. P-values are also in {others}.",
        remedy="Choose another to analyse those, or open them all as contrasts.",
        fixes=(
            FixTemplate("Choose the sheet", {"sheet": ASK_THE_USER}),
            FixTemplate("Open them all", {"sheets": "all"}),
        ),
    ),
    "several_sheets.skipped": NoticeTemplate(
        title="Some sheets or files were skipped",
        detail="No p-values could be read from {others}.",
        remedy="Name one of them as a sheet to see why.",
    ),
    "several_sheets.unread": NoticeTemplate(
        title="A sheet is too large to read",
        detail="The cells of {others} span too large an area to read, often because of one stray "
        "cell far away.",
        remedy="If your results are there, save that sheet as CSV.",
    ),
    "several_sheets.damaged": NoticeTemplate(
        title="Some files of the archive cannot be unpacked",
        detail="{others} could not be unpacked, because of damage, a password or an unusual "
        "compression. Another file of the archive was read.",
        remedy="If your results are there, unpack the archive yourself or download it again.",
        serious=True,
    ),
    "matrix": NoticeTemplate(
        title="A square matrix was read as p-values of pairs",
        line="A square matrix: {tests}, without the diagonal",
        detail="The rows and columns have the same {names:,} names, so the cells were read as the "
        "p-values of pairs. {how}, without the diagonal: {tests}.",
        remedy="Check that the cells are raw p-values, not correlations or distances.",
        methods="The p-values came from a matrix of all pairs; {how_short}, without the diagonal.",
    ),
    "matrix.stacked": NoticeTemplate(
        title="Several columns were stacked",
        line="{columns} of p-values are used",
        detail="The p-values of {columns} were stacked into one list: {names}.",
        fixes=(FixTemplate("Undo", {"p_columns": None, "group_by": None}),),
    ),
    "matrix.unsure": NoticeTemplate(
        title="The matrix may not hold p-values",
        line="Are these p-values, or {kind}?",
        detail="The cells obey the rules that {kind} do, which p-values seldom do.",
        remedy="Give the matrix of p-values, or confirm that this is it.",
        guarantee=Guarantee.VOID,
        methods="The matrix may hold {kind} rather than p-values.",
        fixes=(FixTemplate("They are p-values", {"p_columns": "all"}),),
    ),
    "matrix.left_out": NoticeTemplate(
        title="Columns of only 0 and 1 were left out",
        detail="Only 0 and 1 are in {names}, so that could be a flag, and was left out. If those "
        "are p-values, too few tests are counted.",
        remedy="Name the columns that hold p-values.",
        serious=True,
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The columns of only 0 and 1 are not tests.",
                "They are p-values that were rounded to 0 and 1.",
            ),
        ),
        fixes=(FixTemplate("They are p-values too", {"p_columns": Fact("p_columns")}),),
    ),
    "duplicate_tests": NoticeTemplate(
        title="Some tests are listed twice, or pair a name with itself",
        detail="Going by {columns}, not every row is a test of its own: {seen}. That doubles the "
        "counts, and a name paired with itself is significant for no reason.",
        remedy="Count each pair once.",
        guarantee=Guarantee.VOID,
        methods="The list held pairs twice, or names paired with themselves.",
        fixes=(FixTemplate("Count each pair once", {"pairs_once": True}),),
    ),
    "pairs_once": NoticeTemplate(
        title="Each pair is counted once",
        detail="Going by {columns}, these rows stay in the table without results: {seen}.",
        methods="Each pair was counted once, and no name with itself.",
    ),
    "guessed_column": NoticeTemplate(
        title="The p-value column was guessed",
        detail="No column is clearly named as p-values, so {column} was read as {read_as}, "
        "judging by its values.",
        remedy="Confirm this, or choose another column or scale.",
        serious=True,
        guarantee=Guarantee.DOUBTED,
        assumptions=(
            Assumption(
                "The guessed column holds the p-values.",
                "It holds frequencies or correlations, which also lie between 0 and 1.",
            ),
        ),
        fixes=(_CONFIRM_P_COLUMN, _ASK_FOR_P_COLUMN),
    ),
    "guessed_column.confirmed": NoticeTemplate(
        title="The p-value column was found by its values",
        line="{column} holds the p-values",
        detail="No column is named as p-values. {column} was used, because {sources} gives it "
        "back exactly, as a test statistic does.",
    ),
    "guessed_column.base": NoticeTemplate(
        title="The base of the logarithms is not known",
        detail="{column} seems to hold logarithms of p-values but does not name the base, so 10 "
        "was assumed. If they are natural logarithms, every result is far too optimistic.",
        remedy="Say which base it is, by choosing the scale.",
        guarantee=Guarantee.VOID,
        methods="The base of the logarithms was not stated and was assumed to be 10.",
        fixes=(
            FixTemplate("Base 10", {"scale": Fact("scale")}),
            FixTemplate("Natural logs", {"scale": Fact("natural")}),
        ),
    ),
    "second_table": NoticeTemplate(
        title="Reading stopped where another table begins",
        detail="Another table seems to begin at row {row:,}. The {rows} from there on were not "
        "read.",
        remedy="To read that table instead, set the header row; to correct both together, join "
        "them under one header.",
        serious=True,
        fixes=(FixTemplate("Read the table at row {row:,}", {"header_row": Fact("row")}),),
    ),
    "uneven_rows": NoticeTemplate(
        title="Some rows have too few or too many fields",
        detail="{rows} had {seen} fields than the table has columns (row {numbers}). {done}",
        remedy="Check that no value has slipped into another column and that the file is complete.",
        serious=True,
    ),
    "skipped_lines": NoticeTemplate(
        title="Lines that are not data were skipped",
        detail="Skipped {what}.",
        remedy="If any of that is data, set the header row or correct the line.",
    ),
    "row_names": NoticeTemplate(
        title="The first column was taken as row names",
        detail="The header is one name short, so the first column was taken as row names.",
    ),
    # The effect
    "effect_doubted": NoticeTemplate(
        title="The effects do not fit the p-values",
        line="Is {column} the effect of these tests?",
        detail="{column} is used as the effect, but {reason}. It may belong to another comparison, "
        "and then up, down and the volcano plot are wrong. The list itself is not affected.",
        remedy="Confirm it, or choose another effect column or none.",
        serious=True,
        fixes=(
            FixTemplate("That is right", {"effect_column": Fact("effect_column")}),
            FixTemplate("Use no effect", {"effect_column": ""}),
        ),
    ),
    "effect_unused": NoticeTemplate(
        title="A column that is named like an effect is not used",
        line="{column} is not used as the effect",
        detail="{column} is named like an effect, but {reason}.",
        remedy="Choose it if it is the effect of these tests.",
        fixes=(_USE_AS_EFFECT,),
    ),
    "effect_unused.cells": NoticeTemplate(
        title="The effects cannot be read",
        line="The effects in {column} cannot be read",
        detail="{column} is not used as the effect, because {reason}.",
        remedy="Put one number in each cell.",
        serious=True,
    ),
    "effect_unused.several": NoticeTemplate(
        title="Several columns could be the effect",
        detail="{column} fits these p-values no better than {others}, and their signs differ, so "
        "none is used.",
        remedy="Choose the one that these tests are about.",
        serious=True,
        fixes=(_USE_AS_EFFECT, _ASK_FOR_EFFECT),
    ),
    "effect_unused.scale": NoticeTemplate(
        title="The scale of the effects is not clear",
        line="Which scale is {column} on?",
        detail="The name of {column} says {said}, but its values grow with the evidence only as "
        "{seen}. It is not used until you choose.",
        remedy="Choose the scale.",
        serious=True,
        fixes=(
            FixTemplate(
                "As {seen}", {"effect_column": Fact("effect_column"), "effect_scale": Fact("other")}
            ),
            FixTemplate(
                "As {said}", {"effect_column": Fact("effect_column"), "effect_scale": Fact("named")}
            ),
        ),
    ),
    "effect_unlogged": NoticeTemplate(
        title="The effects are too large to be logarithms",
        line="{column} is too large to be a logarithm",
        detail="{column} runs to {largest}, which no log fold change does. The values were "
        "probably not logged before the test, so it is read as a difference, and not as a fold "
        "change.",
        remedy="For fold changes, log the values and run the test again.",
        serious=True,
        fixes=(
            FixTemplate("It is a difference", {"effect_scale": "difference"}),
            FixTemplate("It is a logarithm", {"effect_scale": Fact("named")}),
        ),
    ),
    "assumed_base": NoticeTemplate(
        title="The base of the log fold changes was assumed",
        line="Is {column} in log2?",
        detail="Nothing tells the base of {column}, so fold changes assume log2, as in limma and "
        "edgeR. Some programs use natural logs, in which 1 is 2.7-fold and not 2-fold.",
        remedy="Say which it is.",
        serious=True,
        fixes=(
            FixTemplate("It is log2", {"effect_scale": "log2"}),
            FixTemplate("It is a natural log", {"effect_scale": "ln"}),
        ),
    ),
    "effect_cells": NoticeTemplate(
        title="Some effects cannot be read",
        detail="{column} is not a number in {rows}, as in {example}. Those tests have no "
        "direction, and are not in the volcano plot.",
        remedy="Correct them in the file.",
    ),
    # Cells
    "missing": NoticeTemplate(
        title="Some rows have no p-value",
        detail="The p-value is missing in {rows}. Such rows stay in the table without results, "
        "and are not counted as tests.",
        remedy="That is usual. Count them if they are tests whose p-value was large.",
    ),
    "invalid_cells": NoticeTemplate(
        title="Unreadable cells count as missing",
        detail="These cells could not be read and, as you asked, count as missing: {cells}.",
        remedy="Correct them in the file if they were real tests.",
        methods="Unreadable p-values were treated as missing.",
    ),
    "censored": NoticeTemplate(
        title="Some p-values are only an upper bound",
        detail="These cells give only a bound and were used at it, which is cautious: {cells}.",
        remedy="Exact p-values would give better estimates.",
        serious=True,
        methods="P-values reported as an upper bound were used at that bound.",
    ),
    "censored.rounded": NoticeTemplate(
        title="Some p-values were rounded to 0",
        detail="These cells were rounded to 0, and count as half a unit of their last decimal, "
        "the most that they can be: {cells}.",
        remedy="Export more digits. If they come from permutations, give the number of those.",
        methods="P-values that had been rounded to 0 were set to the upper limit of that rounding.",
    ),
    "censored.large": NoticeTemplate(
        title="Some p-values are only said to be large",
        detail="These cells only say that p is large and count as tests with p = 1: {cells}.",
        remedy="Exact p-values would give better estimates, of π0 above all.",
        serious=True,
        methods="P-values reported only as large were set to 1.",
    ),
    "underflow": NoticeTemplate(
        title="Some p-values are too small to store, and are kept as logarithms",
        detail="These are below the smallest number that a computer stores in full: {cells}. "
        "Their order and their place in charts are exact, but a file may show 0.",
        remedy="Quote them from the column neg_log10_adjusted_p.",
    ),
    "underflow.infinite": NoticeTemplate(
        title="Some cells are infinite, and count as p = 0",
        detail="These cells are infinite, so they count as p = 0 and tie at the top: {cells}.",
        remedy="Report them as below the smallest p-value that your software can give.",
    ),
    "clipped": NoticeTemplate(
        title="Some p-values are a hair above 1",
        detail="These cells are a rounding error above p = 1 and count as 1: {cells}.",
    ),
    "date_like_ids": NoticeTemplate(
        title="Some names have been turned into dates",
        detail="Column {column} has {labels} in the form of a date: {examples}. Spreadsheets turn "
        "gene names such as MARCH1 and SEPT2 into dates. They were kept as they are.",
        remedy="Restore the names from the original output.",
        serious=True,
    ),
    "guessed_encoding": NoticeTemplate(
        title="The file's encoding was guessed",
        detail="The file is not UTF-8, so it was read as {encoding}, which gives {example}.",
        remedy="If letters look wrong, set the encoding.",
    ),
    "guessed_encoding.damaged": NoticeTemplate(
        title="A few letters are damaged",
        detail="The file is UTF-8 with a few damaged letters, which show as \ufffd.",
        remedy="Check the labels.",
    ),
}
