// The table of tolerances and tuning constants.
//
// Each entry has its reason above it. Beside it stand its unit and the test that pins it, which fails if the value is
// far off. test_tuning.c pins a value by the order in which it must stand to others. tests/e2e/test_layers.py rejects a
// tolerance anywhere else in the code. Sizes of arrays, and limits on input, stay beside the code that has them.
//
// A "share" is a ratio of two lengths. A value in the first two parts decides what a run does, so changing it needs a
// new revision of traces (proto/revision.h).
#ifndef ASKEW_BASE_TUNING_H
#define ASKEW_BASE_TUNING_H

// ---- The model. docs/explanation/model.md has the rules of exactness, and numerics.md their limits. ----

// A target snaps to a point that is this near it, beside the move's length (exactness rule 3).
#define SNAP_FRACTION 0x1p-40 // share; test_tuning.c
// Directions that differ by less than this count as equal (exactness rule 4).
#define DIRECTION_RESOLUTION 0x1p-44 // radians; test_tuning.c
// The largest error that arithmetic in doubles puts into a target, beside the longest length involved.
#define ARITHMETIC_ERROR 0x1p-46 // share; test_tuning.c
// The error that one look and its move can leave in a position, beside the move's length.
#define ROUNDING_PER_LOOK 0x1p-48 // share; test_tuning.c
// A script that means "exactly delta" may fall this much short of it, since the fraction and the length are rounded.
// step_is_legal allows that much less than delta, and earliest_stop aims that much above it.
#define DELTA_ROUNDING 0x1p-40 // share; test_tuning.c
// Three points given as doubles are seldom exactly collinear, so directions this near each other count as one line.
#define LINE_RESOLUTION 0x1p-40 // radians; test_tuning.c
// Robots have formed a circle or a pattern if they are this near it, beside its width. Users type a pattern's points
// with few digits.
#define FORMATION_TOLERANCE 1e-6 // share; test_tuning.c
// A target is inside the robots' convex hull unless it passes them all by more than this, which rounding cannot cause.
#define HULL_MARGIN 0x1p-30 // share; test_tuning.c
// A move that crosses the radius of sight is tested this much after the crossing, so that it has clearly happened.
#define PAST_EDGE_OF_SIGHT 0x1p-20 // of the move; test_tuning.c
// A pass is a candidate for a closed loop if it misses by at most this, beside the distance travelled in it. Beside the
// gap, a loop that makes slow progress with tiny moves would be taken for a cycle.
#define CLOSING_TOLERANCE 1e-9 // share; test_tuning.c
// A pass that shrinks the configuration below that must still keep its shape to this, beside the final size.
#define CLOSING_SHAPE_TOLERANCE 1e-6 // share; test_tuning.c
// A cycle of a timed run that is shorter than this counts as taking no time, so that the robot must wait.
#define NO_TIME_MS 0.001 // ms; test_tuning.c
// The least positive number that stands in for a length or a fraction that underflows, where 0 would mean "none".
#define TINY_POSITIVE 0x1p-1000 // any; test_tuning.c
// The least size that is passed to an algorithm, or by which one divides. Its inverse is still a double.
#define MIN_NORMAL_SIZE 0x1p-1020 // length; test_tuning.c

// An answer has lost digits if its miss is explained by printing few decimals, or by floats (model/lost_digits.c).
// A miss of at most this, beside the value, is that of a double, and needs no explanation.
#define DOUBLE_NOISE 0x1p-50 // share; test_tuning.c
// A value is a whole number of decimal units if it is this near one, which allows for scaling it.
#define WHOLE_UNITS_NOISE 0x1p-51 // share; test_tuning.c
// Arithmetic in floats misses by at most this, which is a few of a float's last bits.
#define MAX_FLOAT_MISS 0x1p-21 // share; test_tuning.c
// A float that was printed in decimal misses by more than this. A smaller miss takes more digits than a float has.
#define MIN_PRINTED_FLOAT_MISS 0x1p-30 // share; test_tuning.c
// Printing with 9 digits, which is all that a float needs, changes a value by at least about this.
#define NINE_DIGITS_ERROR 4e-10 // share; test_tuning.c

// A success is withheld if it may be a limit that rounding has finished (model/trends.c). That is judged from trends in
// offsets, misses, turns and moves, which are all shares.
// Quantities are followed only below about this size. Larger values are ordinary, and need to cost no time.
#define SMALL_SHARE 0x1p-10 // share; test_tuning.c
// A trend is forgotten if it gets no value for this long.
#define MEMORY_MOVES 16 // moves per robot; test_convergence_is_not_gathering.py
// A value of more than this many times the smallest so far starts a new trend.
#define MAX_RISE 64 // factor; test_convergence_is_not_gathering.py
// After this many decreases, a turn or a move is treated as converging even if the ratios vary.
#define MANY_DECREASES 5 // values; test_tuning.c
// That needs the latest ratio to be above this. A steeper drop may be an arrival, or chance.
#define MIN_GRADUAL_RATIO 0x1p-5 // factor; test_tuning.c
// A turn or a move that is already below this when it first appears may be rounding noise, and starts no trend. This is
// 16 times the snapping distance, and 256 times the resolution.
#define MIN_FIRST_VALUE 0x1p-36 // share; test_tuning.c
// An offset or a miss that has gradually come down to this is suspect, whatever its ratio. A further drop by 2^-10
// reaches the resolution.
#define NEAR_RESOLUTION 0x1p-34 // share; test_tuning.c
// A trend explains a 0 if its next value, at the same ratio, is below this. That is the resolution with a margin of 4.
#define PREDICTED_ZERO 0x1p-42 // share; test_tuning.c
// The ratio may also shrink, as it does in quadratic or cubic convergence. That is considered for values below this,
// since 2^-15 is about the largest value whose cube is under the resolution.
#define FAST_CONVERGENCE_START 0x1p-15 // share; test_tuning.c
// The prediction for such a trend is rougher, so it has a wider margin: 256 times the resolution.
#define PREDICTED_ZERO_IF_FAST 0x1p-36 // share; test_tuning.c
// An offset above this, 8 times a double's rounding error, is more than the noise that a true arrival leaves.
#define ROUNDING_NOISE 0x1p-50 // share; test_tuning.c
// A true arrival is expected to shrink the offset at least by this factor.
#define ARRIVAL_RATIO 0x1p-10 // factor; test_tuning.c
// Two trends belong to one axis if their axes differ by less than this. An axis is a compass error plus right angles.
#define SAME_AXIS 1e-9 // degrees; test_tuning.c

// ---- The built-in algorithms ----

// The eps of an algorithm that only converges, unless the user gives one.
#define DEFAULT_CONVERGE 1e-6 // length; test_tuning.c
// A point counts as inside an enclosing circle if its squared distance exceeds the squared radius by at most this.
#define CIRCLE_ROUNDING 0x1p-48 // share; test_tuning.c
// `gather` asks whether lengths are equal, and each frame rounds them differently. So lengths count as equal within
// this, beside the radius of the enclosing circle.
#define GATHER_RESOLUTION 0x1p-32 // share; test_tuning.c
// A move that leaves two robots less than this short of the radius of sight might, by rounding or a snapped target,
// put them out of sight. `go-to-centre` and `down-right` keep this far inside.
#define SIGHT_MARGIN 0x1p-36 // of the radius; test_tuning.c
// `down-right` halves a diagonal move only if its sine is above this. A flatter one would gain less than that.
#define MIN_HALVED_SINE 0x1p-16 // share; test_tuning.c

// ---- The exact test of a refutation (scheduler/refutation/, and docs/explanation/refutations.md) ----

// The log holds at most this many steps, which bounds the memory of a long script. Beyond it the test is numerical.
#define MAX_LOGGED_STEPS 8192 // steps; test_refutations.py
// A logged angle is read as a multiple of one over this, if it is that near one. People and searches use such angles.
#define ROUND_ANGLES_PER_DEGREE 7200 // per degree; test_tuning.c
// A measured angle that is this near a round one is taken to be that angle. It is above DIRECTION_RESOLUTION.
#define ANGLE_NOISE 1e-11 // degrees; test_tuning.c
// Each operation on discs widens its result by this, which is 8 times the error of one operation on doubles.
#define DISC_ROUNDING 0x1p-50 // share; test_exact_arithmetic.c
// A bound on the error of unit_vector, together with that of its angle as a double.
#define UNIT_VECTOR_ERROR 0x1p-47 // length; test_exact_arithmetic.c
// The exact direction of a look must be this near the logged one.
#define MAX_LOOK_DRIFT 1e-4 // degrees; test_tuning.c
// So only an end of an arc that is this near a logged look can change its answer, and needs a condition.
#define ARC_END_MARGIN 1e-3 // degrees; test_tuning.c
// A move that is cut after at most this share may stand for one that is cut ever earlier, as the robots part.
#define MAX_TINY_CUT 0x1p-40 // of the move; test_tuning.c
// The quick test changes one choice by this many times the uncertainty of the loop's miss, so that the miss has a clear
// sign on either side.
#define QUICK_TEST_REACH 1024 // factor; test_tuning.c
// It tries this many of the last choices. A search closes a loop with one of those.
#define QUICK_TEST_TRIES 4 // choices; test_tuning.c
// The precise test solves to this accuracy, plus a bit for each look. Rules and phi have fewer bits than that.
#define PRECISE_TEST_BITS 128 // bits; test_tuning.c
// It keeps a look this far inside an open end of an arc: above its accuracy, and far below an offset of 1e-20°.
#define STRICT_INEQUALITY_MARGIN 0x1p-90 // radians; test_tuning.c
// A value that is below this, but that algebra cannot show to be 0, gives only numerical evidence.
#define MAX_UNPROVED_ZERO 0x1p-110 // share; test_tuning.c
// A choice whose derivative is below this is taken to have no effect on a condition.
#define MIN_EXACT_PIVOT 1e-9 // per radian or per move; test_tuning.c
// Newton's method gives up if it gains less than this in an average step.
#define MIN_BITS_PER_NEWTON_STEP 4 // bits; test_tuning.c
// The adversary's choices are adjusted by at most this, so that the proved execution is the one that the story tells.
#define MAX_ADJUSTMENT 1e-6 // radians, or a share; test_tuning.c
// Algebra gives up after writing this many terms, which bounds its time and memory.
#define MAX_POLYNOMIAL_TERMS 400000 // terms; test_refutations.py
// It looks for the line on which a sum lies only if the sum is this short, since each term gives two candidates.
#define MAX_TERMS_ON_A_LINE 16 // terms; test_tuning.c

// ---- The numerical test of a refutation (scheduler/execution/loop_test.c and model/failure_test.c) ----

// A gap or a move that is this small beside those that made it may be only their rounding error.
#define ROUNDING_SHARE 0x1p-36 // share; test_tuning.c
// A pass must also bring back each gap to within this of its own length, however small it is beside the others.
#define MAX_GAP_MISS 0x1p-30 // share; test_tuning.c
// A loop that closes within rounding is played this many more times, each with other rounding errors.
#define FURTHER_PASSES 6 // passes; test_refutations.py
// An answer in a further pass is the same if its target is this near the first, beside the snapshot.
#define SAME_ANSWER_SHARE 0x1p-20 // share; test_tuning.c
// A loop closes in the limit if each miss is below this times the last. A creeping loop has a ratio of 1.
#define MAX_CONVERGENCE_RATIO 0.95 // factor; test_tuning.c
// It is followed down to this miss, a little above rounding, since the limit may lie on the end of an arc.
#define LIMIT_MISS 0x1p-42 // share; test_tuning.c
// The test of one loop asks the algorithm at most this many further questions.
#define MAX_PROBE_QUESTIONS 4096 // questions; test_refutations.py
// Further passes undo the loop's scaling in the frames, whose scales must stay within the range of a double.
#define MAX_PROBE_SCALE_EXPONENT 900 // powers of two; test_tuning.c
// The step for derivatives by a choice. It is about the square root of the rounding error.
#define PROBE_STEP 0x1p-30 // radians, or a share; test_tuning.c
// A derivative above this means that the step has changed an answer.
#define MAX_PROBE_DERIVATIVE 0x1p14 // factor; test_tuning.c
// A derivative below this may be rounding error over PROBE_STEP.
#define MIN_NUMERICAL_PIVOT 0x1p-16 // factor; test_tuning.c
// Newton's method starts within CLOSING_TOLERANCE of a solution, so it needs few steps.
#define NUMERICAL_NEWTON_STEPS 4 // steps; test_refutations.py

// ---- The diagnosis of a controller's counterexample (search/diagnosis.c) ----

// The snapshots are scaled by 1 plus a small multiple of this, which is some dozens of a double's last place. That
// gives each coordinate another rounding error, and stays below DIRECTION_RESOLUTION.
#define LAST_BITS_STEP 0x25p-52 // share; test_tuning.c
// They are scaled in this many ways. Each changes a comparison that rounding decides about half of the time.
#define ROUNDING_TRIES 6 // scalings; test_diagnosis.py
// A failure may hang on one tie in its start, and of the thousands that a search meets, some pass those tries by luck.
// So the first round of looks gets this many tries, unless the others have changed an answer.
#define THOROUGH_ROUNDING_TRIES 18 // scalings; test_diagnosis.py

// ---- Sampling an algorithm's answers by direction (base/circle_sampler.c and its users) ----

// At most this many jumps are bisected at once. A smooth answer that changes fast would keep doubling them.
#define MAX_OPEN_JUMPS 256 // jumps; test_check.py
// The search narrows a jump to this, which is a few units in the last place of 360.
#define FINE_BISECTION 2e-13 // degrees; test_tuning.c
// The quick search narrows it only to this, which takes a third of the questions.
#define COARSE_BISECTION 1e-3 // degrees; test_tuning.c
// A sector ends this far before the measured jump. This is well above the rounding error of atan2, and well below
// DIRECTION_RESOLUTION, which is 3.3e-12°. So an axis, or a boundary that an algorithm draws with a tolerance, lies
// inside a sector, while a boundary that rounding decides lies in none.
#define SECTOR_MARGIN 1.2e-12 // degrees; test_tuning.c
// Two boundaries this close count as one. A closed boundary is measured up to DIRECTION_RESOLUTION from where it is.
#define SAME_ANGLE 2e-11 // degrees; test_tuning.c
// A narrower sector in which the robot goes to the other only by snapping is not intended, and is dropped.
#define MIN_SNAPPED_HALF_WIDTH 1e-6 // degrees; test_tuning.c
// Answers that differ by at most this count as constant over a sector.
#define SAME_ANSWER 1e-12 // share; test_tuning.c
// The answer at another distance, or on an exact ray, is a new one only if it differs by more than this.
#define DIFFERENT_ANSWER 1e-9 // share; test_tuning.c
// In an interpolated sector it must differ by this, which is above the error of interpolation.
#define INTERPOLATION_ERROR 1e-2 // share; test_tuning.c
// An answer this near a simple ratio such as 0.5 is restored to it, so that robots that should meet do meet.
#define RATIO_NOISE 0x1p-49 // share; test_tuning.c
// An error in an answer up to this is explained by arithmetic alone.
#define ANSWER_ROUNDING 0x1p-47 // share; test_tuning.c
// A target this near the point seen, beside its distance, may be a copy of it that has lost digits.
#define NEAR_MISS 0x1p-10 // share; test_tuning.c
// An answer that jumps within this step off an axis has its boundary exactly on the axis. No rounding is that small.
#define STEP_OFF_AXIS 0x1p-200 // radians; test_tuning.c
// Fitting rules to a controller narrows a jump to this, far below FIT_BOUNDARY_TOLERANCE.
#define FIT_RESOLUTION 1e-10 // degrees; test_tuning.c
// It takes the simplest fraction within this for the end of an arc. That allows for a controller's own tolerance.
#define FIT_BOUNDARY_TOLERANCE 1e-7 // degrees; test_tuning.c
// It reads a sector's move this far from the boundary, which is beyond that tolerance.
#define FIT_MARGIN 1e-6 // degrees; test_tuning.c
// Two targets count as equal if they differ by at most this, since the model would snap one to the other.
#define FIT_MOVE_TOLERANCE 0x1p-41 // share; test_tuning.c
// The angle of a move is the simplest fraction within this, which keeps the target within that tolerance.
#define FIT_TURN_TOLERANCE 1e-11 // degrees; test_tuning.c
// The same for that angle as a function of phi, which is fitted to two such values.
#define FIT_ANGLE_TOLERANCE 3e-11 // degrees; test_tuning.c
// The length of a move is the simplest fraction within this, for the same reason.
#define FIT_SCALE_TOLERANCE 1e-13 // share; test_tuning.c
// The page shows the ends of sectors with two decimals.
#define DRAWN_SECTOR_RESOLUTION 0.01 // degrees; test_tuning.c
// It labels a move as an approach or a rotation if it is this near one. That allows for answers in floats.
#define DRAWN_MOVE_TOLERANCE 1e-6 // share; test_tuning.c

// ---- The search for two robots (search/pair/). It only proposes executions, so no value here can refute wrongly. ----

// The turns that it simulates at depth 1, which keeps an asynchronous check to a few seconds.
#define WORK_BUDGET 1700000 // turns; test_check_verdicts.py
// Even when that is used up, each exploration may play this many.
#define MIN_ALLOWANCE 50000 // turns; test_tuning.c
// A loop that the model rejects is charged this much, since its test costs about as long.
#define TURNS_PER_REJECTED_LOOP 2000 // turns; test_tuning.c
// Such a loop leaves the check undecided only if it keeps to its sectors for this many passes.
#define PASSES_TO_DOUBT_A_LOOP 3 // passes; test_refutations.py
// The work for making a counterexample shorter and its numbers rounder.
#define SHORTENING_WORK 40000 // turns; test_tuning.c
// An execution is taken to be infinite after this many turns.
#define LONG_EXECUTION_TURNS 10000 // turns; test_check.py
// It is said to wander if the line between the robots has rotated by more than this in all.
#define WANDERING_DEGREES 720.0 // degrees; test_tuning.c
// A freely chosen look keeps this far from the end of its sector, so that a small adjustment keeps its answer.
#define LOOK_MARGIN 0.01 // degrees; test_tuning.c
// Executions also start this far to each side of a direction at which the adversary's choices change.
#define CRITICAL_OFFSET 0.01 // degrees; test_tuning.c
// A random run starts within at least this of its sector's centre, and so never exactly on a ray.
#define MIN_SPREAD 1e-6 // degrees; test_tuning.c
// A tiny cut stops a move after this negligible share. Delta allows that when the robots are very far apart.
#define TINY_CUT_SHARE 0x1p-46 // of the move; test_tuning.c
// Any other partial move is at least this, so that progress is not taken for standing still.
#define MIN_SHARE 1e-4 // of the move; test_tuning.c
// A loop with tiny cuts must enlarge the configuration at least by this factor, for the cuts to become negligible.
#define MIN_GROWTH_WITH_TINY_CUTS 1.001 // factor; test_tuning.c
// In the graph, the growth of an edge with a tiny cut is multiplied by this, so that only such cycles exceed 1.
#define TINY_CUT_BIAS 0.995 // factor; test_tuning.c
// That of an edge with another cut is raised by this, so that a cycle that just keeps its size exceeds 1.
#define CUT_BIAS 1e-8 // share; test_tuning.c
// Two products of growths that differ by less than this count as equal, which is less than that bias.
#define GROWTH_TOLERANCE 1e-10 // share; test_tuning.c
// A path to a known node is followed again only if it grows by this factor more. That bounds the number of paths.
#define MIN_BETTER_GROWTH 1.001 // factor; test_tuning.c
// A pass that changes the size by less than this keeps it, but for rounding.
#define SAME_SIZE 1e-13 // share; test_tuning.c
// Otherwise the solver aims this far above the least size, so that its own error does not matter.
#define SIZE_MARGIN 1e-5 // share; test_tuning.c
// A coordinate of a configuration below this counts as 0 when the graph chooses its cell.
#define CELL_ZERO 1e-11 // share; test_tuning.c
// An edge whose end misses its node by less than this fits it exactly, but for rounding.
#define NEGLIGIBLE_MISMATCH 1e-11F // share; test_tuning.c
// A second edge between two nodes is kept only if it fits better by more than this.
#define BETTER_MISMATCH 1e-12F // share; test_tuning.c
// A loop is proposed as closed if it misses by at most this, which the rounding of a few hundred turns can reach.
#define MAX_CLOSED_MISMATCH 2e-12 // share; test_tuning.c
// It is proposed as closing in the limit up to this miss, which is safely within CLOSING_TOLERANCE.
#define MAX_LIMIT_MISMATCH 3e-10 // share; test_tuning.c
// A loop that is repeated is proposed only within this share of those two bounds, since playing it afresh rounds anew.
#define REPEATED_MISMATCH_SHARE 0.5 // factor; test_tuning.c
// Repeating ends at this miss, which is rounding.
#define MIN_REPEATED_MISMATCH 1e-14 // share; test_tuning.c
// It also ends if a pass does not shrink the miss at least by this factor.
#define MAX_REPEATED_RATIO 0.97 // factor; test_tuning.c
// A start this near a round direction is put on it, since the answer may differ there.
#define START_DIRECTION_NOISE 5e-13 // degrees; test_tuning.c
// The solver that closes a loop aims for this error, which is rounding.
#define TARGET_ERROR 2e-15 // share; test_tuning.c
// Its result is worth playing again if the error is below this.
#define MAX_SOLVED_ERROR 1e-11 // share; test_tuning.c
// It treats an inequality as an equation if it has no more room than this.
#define ACTIVE_BOUND_SLACK 1e-15 // share; test_tuning.c
// Its step for derivatives is the square root of the rounding error.
#define DIFFERENCE_STEP 1e-8 // radians, or a share; test_tuning.c
// It first tries this damping, which leaves a plain Gauss-Newton step.
#define FIRST_DAMPING 1e-9 // factor; test_tuning.c
// If that step fails, it goes on from this one.
#define SECOND_DAMPING 1e-4 // factor; test_tuning.c
// It keeps each look this far from the end of its sector.
#define SAFE_SLACK 1e-4 // degrees; test_tuning.c
// But a look that begins with less slack than this is meant to be on its boundary, and may stay there.
#define BOUNDARY_SLACK 1e-9 // degrees; test_tuning.c
// In a guided walk, a drift of the direction this small may be only rounding.
#define ROUNDING_STEP 1e-12 // degrees; test_tuning.c
// The direction has converged once the drift of an epoch falls below this.
#define CONVERGED_STEP 1e-9 // degrees; test_tuning.c
// A fall to that from above this is taken for rounding, and not for convergence.
#define MAX_STEP_BEFORE_CONVERGED 1e-2 // degrees; test_tuning.c
// The line between the robots rotates slowly below this. The search then extends a hold, or skips ahead.
#define SLOW_ROTATION 4.0 // degrees; test_tuning.c
// A hold that rotates by less than this in a turn is not extended, since it would need too many turns.
#define MIN_HOLD_ROTATION 1e-6 // degrees; test_tuning.c
// The shortest cut move of a guided walk, beside the smallest configuration that allows cuts.
#define MIN_WALK_CUT 0.01 // share; test_tuning.c
// The search for a set of directions that the adversary can stay in divides the circle into this many cells, for all
// pairs of colours together. It misses a set that leaves the adversary less room than two cells.
#define DIRECTION_CELLS 7200 // cells; test_adversary_strength.py
// Two outlines of an algorithm's sectors are equal within this, which is well above SAME_ANGLE.
#define OUTLINE_TOLERANCE 1e-7 // degrees; test_tuning.c
// An outline is linear in phi if it is this near the line between two others. That allows for COARSE_BISECTION.
#define LINEAR_TOLERANCE 0.01 // degrees; test_tuning.c

// ---- The strategies of the proofs of impossibility (search/impossibility/). They too only propose. ----

// The looks of one execution. Side moves that turn the robots' line by a quarter of a degree still fit.
#define STRATEGY_LOOKS 1000 // looks; test_impossibility.c
// Rounding can spoil an execution at one direction and not at the next, so this many are tried.
#define STRATEGY_TRIES 4 // directions; test_tuning.c
// Their starts lie this far apart, so that they differ in how they stand to the axes and to multiples of 15°.
#define STRATEGY_START_STEP 50.0 // degrees; test_tuning.c
// A stable direction is looked for among this many samples. Its sectors are 60° wide, unless they have gaps.
#define STABLE_SEARCH_DIRECTIONS 90 // directions; test_tuning.c
// A move that ends this near a line is taken to end on it. Bisection can reach that, and the loop then closes.
#define STRATEGY_CLOSING_MISS 0x1p-45 // share; test_tuning.c

// ---- The search for many robots (search/many/). It too only proposes. ----

// The looks of one task are this many for each robot, and as many for three more.
#define LOOKS_PER_ROBOT 1200 // looks; test_check_many.py
// At depth 1, each kind of task is run this many times.
#define REPEATS_PER_DEPTH 4 // tasks; test_check_many.py
// After its first failure, a task spends about one look in this many on diagnosing further ones.
#define LOOKS_PER_DIAGNOSIS_LOOK 16 // looks; test_tuning.c
// The budget for one phase of shrinking a counterexample.
#define LOOKS_PER_PHASE 25000 // looks; test_check_many.py
// An execution that is still running after this many passes seems endless.
#define ENDLESS_PASSES 1000 // passes; test_check_many.py
// With a common unit, an execution goes on for as long as the robots' diameter falls to this share in each
// ENDLESS_PASSES passes. Steps of a hundredth of a unit do that from the widest start.
#define STEADY_APPROACH 0.99 // share; test_light_models.py
// The others take up to this many cycles each while a robot holds its move. If each halves their distance to that
// robot, they come within 2^-24 of it, which is still clear of rounding.
#define MAX_HELD_CYCLES 12 // cycles; test_adversary_strength.py
// The search for one pass that forms no tower gives up after this many looks for each robot.
#define LOOKAHEAD_LOOKS_PER_ROBOT 40 // looks; test_adversary_strength.py
// After such a pass, this many further moves must be possible without a tower.
#define LOOKAHEAD_MOVES 2 // moves; test_adversary_strength.py
// This many passes of an execution are planned, and the last is then repeated. Robots that halve their distances in
// each pass are below MIN_PLAYOUT_SIZE by then.
#define LOOKAHEAD_PASSES 400 // passes; test_tuning.c
// Correct algorithms now and then get `precision` by chance. A check ignores that up to one execution in this many.
#define EXECUTIONS_PER_FALSE_ALARM 200 // executions; test_tuning.c
// It says that a controller loses digits if more than one execution in this many has a near miss.
#define EXECUTIONS_PER_NEAR_MISS 16 // executions; test_tuning.c
// A cut or a crossing leaves at least this share of a move on either side. With less, a loop that makes steady progress
// would seem to stand still.
#define MIN_MOVE_FRACTION 0x1p-10 // of the move; test_tuning.c
// Paths that cross at a smaller sine than this are nearly parallel, and rounding would decide where they cross.
#define MIN_CROSSING_SINE 0x1p-10 // share; test_tuning.c
// An execution may be stalling once its moves are below this, beside the diameter, and shrink from pass to pass.
#define STALLING_MOVE 0x1p-12 // share; test_tuning.c
// Hill climbing follows up an execution that keeps this share of its diameter, since it may never end.
#define PROMISING_SLOWNESS 0.999 // share; test_tuning.c
// A generation that improves the score by less than this counts as stagnant.
#define MIN_CLIMBING_GAIN 0.01 // share; test_tuning.c
// This is added to the slack of a link of sight, so that links with almost none do not drown out the others.
#define MIN_LINK_SLACK 0.002 // of the radius; test_tuning.c
// The longest link of sight that a random start may need to be connected.
#define MAX_START_LINK 0.999 // of the radius; test_tuning.c
// A start that has been changed must keep its links this far inside the radius, so that rounding breaks none.
#define START_LINK_MARGIN 0x1p-20 // of the radius; test_tuning.c
// When the limit of an execution is tried as a start, robots this near each other, beside the diameter, are merged.
#define LIMIT_CLUSTER_SIZE 0x1p-20 // share; test_tuning.c
// Lengths that differ by less than this are tied when the adversary picks the nearest robots, or faces the centre.
#define TIED_LENGTHS 0x1p-30 // share; test_tuning.c
// The search measures in plain doubles, and squares lengths. So it takes a radius of sight and an eps down to this.
#define MIN_MODEL_LENGTH 1e-30 // length; test_tuning.c
// It takes them up to this.
#define MAX_MODEL_LENGTH 1e30 // length; test_tuning.c
// It takes a given start from this size up to the inverse, and makes its own between the square roots of those.
#define MIN_GIVEN_START_SIZE 0x1p-200 // length; test_tuning.c
// It gives up an execution that shrinks below this size, or grows beyond the inverse.
#define MIN_PLAYOUT_SIZE 0x1p-350 // length; test_tuning.c

// ---- The search through a template (search/synth/). It too only proposes. ----

// The first walk for each rule is this short, since it refutes nearly all.
#define SHORT_WALK 4000 // segments; test_tuning.c
// A rule that survives it gets this many at depth 1, which still costs less than a proof.
#define LONG_WALK 40000 // segments; test_tuning.c
// At depth 0 it gets this many instead, and no proof or full search.
#define LAST_WALK 12000 // segments; test_tuning.c
// A loop that the model rejects is charged this much for each of its looks, since its test takes about as long.
#define SEGMENTS_PER_REJECTED_LOOK 100 // segments; test_tuning.c
// Ends of arcs that are closer than this count as one.
#define END_TOLERANCE 1e-9 // degrees; test_tuning.c
// A look stays this far inside an open end of its sector.
#define OPEN_MARGIN 1e-6 // degrees; test_tuning.c
// It may pass a closed end by this, which is a rounding error.
#define CLOSED_END_NOISE 1e-12 // degrees; test_tuning.c
// Robots are on one point within this, beside the gap at the start of the segment.
#define SAME_POINT 1e-15 // share; test_tuning.c
// If they are apart by less than this, rounding could matter, and the segment is dropped.
#define MIN_CLEAR_GAP 1e-4 // share; test_tuning.c
// A fraction that is drawn or solved for in mid-move keeps this far from 0 and from 1.
#define MIN_SEGMENT_FRACTION 1e-3 // of the move; test_tuning.c
// Two gaps count as parallel if the sine of their angle is at most this for each segment between them, up to
// MAX_CLOSED_MISMATCH in all.
#define ROUNDING_SINE 3e-14 // share; test_tuning.c
// A loop that cuts a move must enlarge the logarithm of the gap by this, so that it clearly does not shrink.
#define MIN_LOG_GROWTH 1e-4 // share; test_tuning.c

// ---- Checks and their reports (analysis/check/) ----

// After the search for two robots, this many questions are repeated, to test that a controller is deterministic.
#define QUESTIONS_PER_PAIR_SEARCH 1500 // questions; test_check.py
// The same after each task of the search for many robots, of which there are dozens.
#define QUESTIONS_PER_MANY_TASK 64 // questions; test_tuning.c
// The same for a controller that has been started again, which shows one that keeps state.
#define QUESTIONS_PER_RESTART 200 // questions; test_check.py
// The same once the time limit has passed, when a slow controller must not hold up the result.
#define QUESTIONS_AFTER_TIME_LIMIT 16 // questions; test_tuning.c
// Before a refutation it is started again this many times, since it may toss one coin at each start.
#define CONTROLLER_RESTARTS 4 // starts; test_check.py
// A story for many robots tells at most this many looks, which fill a screen or two.
#define MAX_TOLD_LOOKS 60 // looks; test_check_many.py
// Of an execution that is no counterexample, a story tells only this many rounds.
#define ROUNDS_TOLD_IF_UNDECIDED 6 // rounds; test_tuning.c
// A story says that a loop scales or turns only if it does so by more than this, which rounding cannot cause.
#define MIN_TOLD_CHANGE 1e-9 // share, or degrees; test_tuning.c
// A story says by how much a target misses a robot or another target, if that is less than this beside the diameter.
// Six digits would not show it, or a reader would overlook it.
#define TOLD_NEAR_MISS 1e-3 // share; test_diagnosis.py
// An angle this near a round one would look round with three decimals, so it is told with all its digits.
#define NEARLY_ROUND_ANGLE 0.002 // degrees; test_tuning.c

// ---- Input and figures ----

// A rule is tested for being reachable this far past the end of another's arc, which is above DIRECTION_RESOLUTION.
#define JUST_PAST_END 1e-11 // degrees; test_tuning.c
// It is also tested at a phi this far past one at which two ends meet, which separates them by more than that.
#define JUST_PAST_PHI 1e-6 // degrees; test_tuning.c
// A sensor's error in distance is at most this, so that no robot is seen at distance 0.
#define MAX_SENSOR_DISTANCE_ERROR 0.999 // share; test_tuning.c
// A count of steps that is this near a whole number is that number, as in the range 0:0.3:0.1 or an axis of a figure.
#define WHOLE_STEPS_NOISE 1e-9 // steps; test_tuning.c
// The same for the exponent of a tick on a logarithmic axis.
#define WHOLE_EXPONENT_NOISE 1e-6 // powers of ten; test_tuning.c
// With three digits, 9.996 is printed as the next power of ten. It is this far below that power.
#define THREE_DIGITS_CARRY 0.0002 // powers of ten; test_tuning.c
// A spreadsheet may show a large seed with only six digits, and so change it by up to this.
#define SPREADSHEET_ERROR 1e-5 // share; test_tuning.c

#endif
