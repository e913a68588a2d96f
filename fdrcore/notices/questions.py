"""The part of the table of notices that is about tests against a cut, and across contrasts."""

from fdrcore.notices.templates import Fact, Fix, Guarantee, NoticeTemplate

VOID, DOUBTED = Guarantee.VOID, Guarantee.DOUBTED

ABOUT_QUESTIONS = {
    # A change beyond a cut
    "beyond.stand_in": NoticeTemplate(
        title="A cautious stand-in is used for the standard error",
        detail="For {tests}, no column gives a standard error that fits the p-value, as with "
        "edgeR or shrunk fold changes. It was worked back from the effect and the p-value, which "
        "errs on the safe side and can miss some findings.",
        remedy="With the samples at hand, edgeR's glmTreat or DESeq2's lfcThreshold can find more.",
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
        line="Matched by {columns}: {in_all:,} in all contrasts, {in_some:,} in only some{no_key}",
        detail="By {columns}, {in_all:,} features are in all contrasts and {in_some:,} in only "
        "some.{unkeyed}",
        remedy="Choose another key if that is not the identifier.",
        methods="Features were matched by {columns}.",
    ),
    "matched.loose": NoticeTemplate(
        title="Letter case or Ensembl versions keep many features apart",
        detail="Without letter case and version suffixes there would be {more:,} more matches.",
        serious=True,
        fixes=(Fix("Ignore case and versions", {"loose_keys": True}),),
    ),
    "matched.repeats": NoticeTemplate(
        title="Keys that repeat were left out",
        detail="As you asked, {keys} that repeat within a contrast are left out of all contrasts.",
        methods="Keys that repeated within a contrast were left out.",
    ),
    "joint.shared": NoticeTemplate(
        title="The test of a shared change is cautious",
        detail="It finds fewer than the overlap of the lists, which has no FDR of its own. A "
        "feature that is not found may still be shared.",
    ),
    "joint.some": NoticeTemplate(
        title="The test of a change in some contrasts is cautious",
        detail="It allows for the choice among the contrasts. One control for all of them is fine.",
        guarantee=DOUBTED,
        assuming="the contrasts are independent or positively dependent",
    ),
    "joint.differ": NoticeTemplate(
        title="A direct contrast is better, where the samples are at hand",
        detail="This test is cautious if the contrasts share a control. It compares experiments, "
        "so it takes a batch effect or one odd sample for a difference.",
        remedy="If you can, test the direct contrast in the original tool.",
        guarantee=DOUBTED,
        assuming="the contrasts do not differ by batch",
    ),
    "joint.no_error": NoticeTemplate(
        title="Some features have no usable standard error",
        detail="For {tests}, a contrast has no standard error that fits. They count as p = 1.",
        methods="With no usable standard error, {tests} counted as p = 1.",
    ),
    "joint.opposed": NoticeTemplate(
        title="The errors of the two contrasts go opposite ways",
        detail="Among features with no sign of change, their z-values correlate at {correlation}, "
        "as for A − B beside B − C, or with one contrast the other way round. Differences then "
        "look larger than they are.",
        remedy="Flip a reversed contrast, or test the direct contrast in the original tool.",
        guarantee=VOID,
        methods="The errors of the two contrasts were negatively correlated.",
        fixes=(Fix("Flip {second}", {"flip": Fact("flip")}),),
    ),
}
