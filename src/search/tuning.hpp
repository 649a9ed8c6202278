// Every number that steers the exact search, and a switch for each of its techniques. None of them
// can make an answer wrong. The option `tune` sets one, with dashes for the underscores.
#pragma once

#include <cstddef>
#include <map>
#include <string>

// ROW(type, name, default, least, most, what it does and why it has that value)
// clang-format off
#define MEWC_TUNING_TABLE(ROW) \
  /* Which search. */ \
  ROW(bool, sparse_search, true, 0, 1, "use adjacency lists for sparse graphs; large ones need them anyway") \
  ROW(double, matrix_density, 0.04, 0, 1, "below this density, a pass over a list is faster than one over a matrix row") \
  ROW(std::size_t, small_matrix, 128, 0, 4096, "a matrix of this many vertices costs next to nothing, however empty it is") \
  ROW(bool, size_limited_search, true, 0, 1, "use the size-limit bound where a size limit binds") \
  ROW(std::size_t, size_limit_passes, 32, 0, 4096, "greedy passes that test whether a limit binds; they reach about 4/5 of the clique number, from where that bound pays") \
  ROW(bool, eager_stealing, false, 0, 1, "split subtrees at every chance, however small they are, for tests") \
  /* Colouring: frames. */ \
  ROW(bool, branchless_kernels, true, 0, 1, "colour short rows without jumps, which are mostly mispredicted") \
  ROW(std::size_t, in_place_branches, 3, 0, 4096, "a child with more branches is worth a frame of its own") \
  ROW(std::size_t, in_place_branches_avx2, 7, 0, 4096, "the same for 16-bit lanes with AVX2, where nodes are cheaper") \
  ROW(std::size_t, in_place_branches_avx512, 5, 0, 4096, "the same with AVX-512, where frames are cheaper too") \
  ROW(std::size_t, large_sibling_branches, 4, 0, 4096, "after a child with this many more, the next gets a frame without being bounded first") \
  ROW(std::size_t, frame_to_child, 6, 1, 4096, "a child that fills less than one part in this many of its frame gets its own") \
  ROW(std::size_t, class_frame_to_child, 2, 1, 4096, "the same in class order, where a new frame is narrower but no better ordered") \
  ROW(std::size_t, frame_memory_factor, 16, 0, 1024, "room for the frames below the root's, in multiples of that") \
  ROW(std::size_t, least_frame_megabytes, 4, 0, 1024, "the least such room, which serves any small root") \
  ROW(std::size_t, most_frame_megabytes, 48, 0, 65536, "the most such room; deeper frames are small") \
  /* Colouring: orders and branches. */ \
  ROW(std::size_t, vote_density_percent, 60, 0, 100, "frames denser than this are ordered by votes; in sparser ones votes cost more than they save") \
  ROW(double, votes_per_deviation, 1.6, 1, 8, "spreads the eight vote counts over about four standard deviations") \
  ROW(bool, wide_branching, true, 0, 1, "where degrees are uneven, branch on all candidates from the first branch on") \
  ROW(std::size_t, wide_branching_branches, 32, 1, 4096, "with fewer branches, the added children cost more than they save") \
  ROW(double, wide_branching_variance, 5, 0, 1e6, "degrees are uneven if they vary this many times more than a random graph's") \
  ROW(std::size_t, take_all_candidates, 32, 1, 4097, "from this many on, test whether the candidates form a clique; a shorter way down costs less than the tests") \
  /* Colouring: lanes. */ \
  ROW(bool, narrow_lanes, true, 0, 1, "use 16-bit lanes where they round finely enough") \
  ROW(std::size_t, spare_lane_terms, 4, 2, 64, "lanes hold an edge for each root colour and this many more, for unlucky colourings") \
  ROW(double, long_tail_ratio, 4, 0, 1e300, "if the heaviest edge weighs this many typical ones, lanes are fitted to each vertex's own edges") \
  ROW(std::size_t, lane_units_per_colour, 2, 0, 1024, "a typical weight needs this many lane units for each colour, or a clique's subsets look as heavy as it") \
  ROW(double, loose_clique_ratio, 0.75, 0, 1, "a colouring is loose if a greedy clique has at most this many vertices for each colour") \
  ROW(std::size_t, loose_colours_per_unit, 8, 1, 1024, "a loose colouring needs only one lane unit for this many colours, since its bound is loose too") \
  ROW(std::size_t, loose_least_units, 8, 0, 1024, "and at least this many") \
  /* Colouring: bounds for special weights. */ \
  ROW(bool, vertex_weight_bound, true, 0, 1, "split vertex weights over classes where no edge adds weight") \
  ROW(bool, unweighted_bound, true, 0, 1, "count classes where all weights are equal") \
  ROW(bool, class_conflicts, true, 0, 1, "lower that count by unit propagation") \
  ROW(bool, class_order, true, 0, 1, "keep an unweighted root's colouring if it has hardly more classes than the best clique has vertices") \
  ROW(std::size_t, spare_classes, 2, 0, 4096, "how many more; beyond that, ordering by degree gains more") \
  ROW(std::size_t, recolouring_class_ratio, 2, 0, 4096, "a greedy colouring with over this many classes for each vertex of that clique is past mending") \
  ROW(std::size_t, recolouring_idle_rounds, 24, 0, 1e6, "iterated greedy stops after this many rounds without a gain") \
  ROW(std::size_t, recolouring_class_size, 3, 0, 6, "moving vertices along chains pays while classes are this small on average") \
  /* Colouring: blocks. */ \
  ROW(bool, blocks, true, 0, 1, "where no such colouring is found, look for blocks of vertices with small clique numbers") \
  ROW(bool, blocks_always, false, 0, 1, "use them however loose their bound is, for tests") \
  ROW(std::size_t, block_class_ratio, 3, 0, 4096, "a graph with more greedy classes for each vertex of the best clique is too like a random one to have blocks") \
  ROW(double, block_gap_fraction, 0.25, 0, 1, "blocks may leave this fraction of the greedy colouring's gap; beyond, ordering by degree gains more") \
  ROW(std::size_t, block_clique_number, 4, 1, 5, "the largest of a block; the time to find it grows exponentially") \
  ROW(std::size_t, block_sample, 3, 1, 4096, "so many blocks tell whether the rest are worth growing, and are compared or dissolved in one round") \
  ROW(std::size_t, block_idle_rounds, 40, 0, 1e6, "blocks are grown again until this many rounds have gained nothing") \
  /* Colouring: message passing. */ \
  ROW(bool, message_passing, true, 0, 1, "pass messages between colour classes where that pays") \
  ROW(bool, message_passing_always, false, 0, 1, "pass them wherever they fit, for tests") \
  ROW(std::size_t, message_classes, 90, 1, 4096, "they cost a hundred nodes, and the slack that they remove grows as the square of the classes") \
  ROW(double, message_slack, 1.45, 0, 1e6, "a typical vertex of each class may weigh this many times the threshold; beyond, colouring anew gains more") \
  ROW(double, message_greedy_slack, 2, 0, 1e6, "the same for the greedy colouring, which spares hopeless graphs the recolouring") \
  ROW(std::size_t, message_stuck_classes, 4, 0, 4096, "a node's recolouring stops after this many classes that it cannot empty; earlier ones are harder") \
  ROW(double, message_centre_parts, 3, 1, 1000, "a star's centre keeps this many parts of a value's worth, and each leaf gets one") \
  ROW(int, message_sweeps, 20, 0, 1000, "the most sweeps for one node; later ones gain little") \
  ROW(int, message_sweeps_ahead, 10, 0, 60, "sweeps go on while this many more like the last would let a whole class in") \
  /* The size-limited search. */ \
  ROW(double, rescore_fraction, 0.7, 0, 0.99, "scoring again pays if no more than this fraction of the candidates is left") \
  ROW(std::size_t, rescore_branches, 3, 1, 4096, "scores fall as the best candidates leave, so they are renewed after this many branches") \
  ROW(std::size_t, shrink_branches, 2, 0, 4096, "a node with more branches is worth a smaller frame") \
  ROW(double, shrink_fraction, 0.7, 0, 1, "if its candidates fill no more than this fraction of the present one") \
  /* The sparse search. */ \
  ROW(bool, list_peeling, true, 0, 1, "bound and peel each vertex's candidates on lists before they get a matrix") \
  ROW(double, list_pivot_fraction, 0.5, 0, 0.99, "a pivot that saves fewer of the branches is not worth the loss of the core order") \
  ROW(std::size_t, core_density_percent, 50, 0, 100, "the innermost vertices get a warm start of their own as far as they are this dense; the cliques of sparser ones are soon found") \
  ROW(std::size_t, least_core_vertices, 100, 1, 1e9, "if there are this many; fewer are searched as fast") \
  ROW(std::size_t, most_core_vertices, 2048, 1, 4096, "and no more, since each rank copies their edges") \
  /* The scheduler. */ \
  ROW(bool, semidefinite, true, 0, 1, "let the semidefinite relaxation have a share") \
  ROW(bool, linear, true, 0, 1, "let the linear relaxation have a share") \
  ROW(std::size_t, schedule_vertices, 200000, 0, 1e9, "a larger root has no other engines and no time left, since each probe would copy it") \
  ROW(double, schedule_delay, 0.002, 0, 1e9, "seconds of search before any other engine is considered, so that easy graphs pay nothing") \
  ROW(double, colouring_doubt, 30, 1, 1e300, "its forecast is believed up to this many times the time that it has had") \
  ROW(double, relaxation_doubt, 100, 1e-9, 1e300, "the same for a relaxation, which seldom wins without a hunch") \
  ROW(double, portfolio_doubt, 100, 1e-9, 1e300, "the same for the heuristics") \
  ROW(double, ladder_doubt, 300, 1e-9, 1e300, "the same for the threshold ladder") \
  ROW(double, waiting_doubt, 10, 1, 1e300, "however many workers there are, a root may take one part in this many of the wall time that another engine needs") \
  ROW(double, hunch_doubt, 3, 1e-9, 1e300, "the same for an engine that the problem's structure favours") \
  ROW(std::size_t, near_bound_vertices, 3, 0, 1e6, "where only size counts, the heuristics are favoured if the best clique is within this many vertices of the bound") \
  ROW(double, near_bound_fraction, 0.1, 0, 1, "and within this fraction of it") \
  ROW(double, linear_likely_density, 0.5, 0, 1, "a sparser graph has small cliques, which colouring finds sooner than the linear relaxation") \
  ROW(double, linear_likely_roots, 20, 0, 1e9, "a favoured linear relaxation mostly ends within this many times its root's time") \
  ROW(double, sdp_likely_roots, 4, 0, 1e9, "the same for the semidefinite one") \
  ROW(double, portfolio_root_seconds, 0.02, 0, 1e9, "what one worker's heuristics need to be of any use") \
  ROW(double, portfolio_vertex_seconds, 1e-6, 0, 1, "and this much more for each vertex, on every further worker") \
  ROW(double, ladder_root_seconds, 0.2, 0, 1e9, "the same for the ladder; nobody reads the bound of a short run") \
  ROW(double, unmeasured_factor, 10, 0, 1e9, "until its first probe ends, colouring is taken to need this many times what it has had") \
  ROW(double, relaxation_margin, 2, 0, 1e9, "a relaxation's forecast is raised by this factor, since early branchings gain most") \
  ROW(double, reach_margin, 4, 1, 1e9, "a proof is out of reach if it needs this many times the time limit") \
  ROW(double, reach_seconds, 2.5e6, 0, 1e300, "or this many times a month, which is the longest limit that counts") \
  ROW(double, reach_try, 0.05, 0, 1, "and has had this fraction of it") \
  ROW(double, reach_try_seconds, 20, 0, 1e300, "or this long") \
  ROW(double, reach_doubt, 10, 1, 1e9, "the doubt in a tree that is of no other use then rises by this factor") \
  ROW(double, lead_margin, 2, 0, 1e9, "a tree takes over all workers if its forecast is this many times shorter") \
  ROW(double, least_turn, 0.25, 0, 1, "once the leader's turn has been this fraction of all its time") \
  ROW(double, least_leader_part, 0.05, 1e-3, 1e3, "one of several workers gives the leader this much for each second of the others") \
  /* Sparse conflicts. */ \
  ROW(bool, kernel, true, 0, 1, "reduce a problem with few links, and solve its components apart") \
  ROW(double, link_density, 0.05, 0, 1, "links are few up to this fraction of all pairs; with more, little reduces unless they fall into components") \
  ROW(std::size_t, kernel_vertices, 8192, 0, 1e9, "a component of up to so many becomes a clique problem, which takes memory with their square") \
  ROW(double, kernel_fraction, 0.9, 0, 1e9, "if one has more than this fraction of the vertices, the problem stays as it was") \
  ROW(std::size_t, flow_work, 50000000, 0, 1e12, "the flow of roof duality may look at so many links, which takes a second or two") \
  ROW(std::size_t, flow_passes, 2000, 0, 1e6, "and at each link so many times more where it is sure to solve the component") \
  ROW(double, flow_fixed_fraction, 0.01, 0, 1, "if it fixes more of the vertices, the reductions and the flow are repeated") \
  ROW(bool, elimination, true, 0, 1, "eliminate variables where the tables fit in memory") \
  ROW(std::size_t, elimination_megabytes, 1024, 1, 32768, "the most for those tables, which then take up to a minute") \
  ROW(double, order_fraction, 0.2, 0, 10, "orders are tried until they have taken this fraction of the time that the best one's tables need") \
  ROW(std::size_t, order_tries, 2000, 0, 1e9, "while none fits, the tries times the fewest vertices that one has left stay under this") \
  ROW(double, cheap_vertex_work, 8000, 0, 1e12, "a component is eliminated at once if that takes so many looks at a table for each vertex") \
  ROW(double, cheap_pair_work, 30, 0, 1e12, "and so many for each pair, which is what starting the other engines costs") \
  ROW(double, link_doubt, 30, 1e-9, 1e300, "the scheduler's doubt in the engine of the links, unless it has an order") \
  ROW(std::size_t, elimination_slices, 2, 1, 1e6, "on a large component, slices of elimination for each of annealing") \
  ROW(double, list_sweeps, 8, 1, 1e9, "the sweeps of the first round of annealing on a large component") \
  ROW(double, list_growth, 4, 1, 100, "each round has this many times those of the last; a long one does better than many short ones") \
  ROW(double, list_warm_sweeps, 200, 1, 1e9, "the sweeps of the first round on any other") \
  ROW(double, list_first_temperature, 0.33, 0, 100, "a round starts at this fraction of a typical weight, where sets still change freely") \
  ROW(double, list_last_temperature, 0.05, 0, 100, "and cools evenly to this") \
  /* The estimate of the work left. */ \
  ROW(double, estimator_delay, 0.02, 0, 1e9, "seconds of search on all workers before the first probe") \
  ROW(double, estimator_loads, 50, 0, 1e9, "and at least this many times what loading the probes' search takes") \
  ROW(double, estimator_fraction, 0.002, 0.0001, 1, "the least fraction of one worker's time that goes to probes") \
  ROW(double, estimator_first_fraction, 0.3, 0.0001, 1, "the most, which they get while they disagree") \
  ROW(double, estimator_tree_fraction, 0.01, 0, 1, "but no more than this fraction of the estimated time of the whole search") \
  ROW(double, estimator_advance_seconds, 0.15, 0, 1e9, "nor more than this beyond that fraction of the time so far") \
  ROW(std::size_t, estimator_probes, 3, 1, 1e6, "an estimate is shown once it has this many probes") \
  ROW(double, estimator_error, 0.5, 0, 2, "and a standard error under this fraction of it; probes slow down at a third of that") \
  ROW(double, estimator_renewal, 0.05, 0, 1e9, "a search grows older by this fraction between two pauses for its open subtrees") \
  ROW(bool, fitted_growth, true, 0, 1, "cut subtrees for thieves by the growth that the probes have seen") \
  /* The linear bound: where it applies. */ \
  ROW(std::size_t, linear_vertices, 8192, 0, 32768, "on a larger graph, finding its structure would hold up a stop") \
  ROW(bool, packing, true, 0, 1, "use the packing program where edges have no weight, and not the cost network") \
  ROW(std::size_t, cover_sets, 200, 0, 1e6, "a packing problem has a cover of the non-edges with at most this many sets") \
  ROW(std::size_t, cover_entries, 8, 0, 1000, "or with at most this many entries for each vertex; a random graph's has far more") \
  ROW(std::size_t, network_entries, 4000000, 0, 1e9, "the most weights and non-edges in a cost network, which takes 24 bytes for each") \
  ROW(double, choice_class_ratio, 1.3, 0, 1e6, "a choice problem has at most this many classes for each vertex of a greedy clique") \
  ROW(double, choice_class_size, 3, 0, 1e6, "and at least this many vertices in a mean class, unless the size forces one of each") \
  ROW(bool, dominance, true, 0, 1, "remove the values of a variable that another can replace in any clique") \
  /* The linear bound: trials of the nodes under which message passing stays long. */ \
  ROW(bool, node_trials, true, 0, 1, "try them") \
  ROW(std::size_t, trial_nodes, 100, 1, 1e9, "the nodes between two looks at the path, which take a few times as long as a trial") \
  ROW(std::size_t, trial_effort, 30000, 0, 1e12, "the most for one trial, in small nodes; few that succeed need more") \
  ROW(double, trial_failures_per_success, 3, 0, 1e9, "each failure beyond so many doubles the nodes between two looks") \
  ROW(double, trial_prior_failures, 2, 0, 64, "failures that count from the start, which spares a short search any trial") \
  /* The linear bound: dual ascent. */ \
  ROW(std::size_t, ascent_sweeps, 10, 1, 1000, "the most sweeps at a node, which starts from its parent's messages") \
  ROW(double, ascent_sweeps_ahead, 10, 0, 1000, "they go on while this many more like the last would prune it") \
  ROW(std::size_t, ascent_root_sweeps, 1000, 1, 10000, "the most sweeps where the messages start from 0") \
  ROW(double, ascent_root_sweeps_ahead, 1000, 0, 10000, "and how far those look ahead, since a whole tree gains by them") \
  ROW(double, ascent_value_fraction, 0.8, 0, 1, "a sweep that leaves a smaller fraction of the values is followed by another") \
  ROW(double, network_shrink_fraction, 0.2, 0, 1, "a node with a smaller fraction of its network's values gets a network of its own") \
  /* The linear bound: packing. */ \
  ROW(double, program_shrink_fraction, 0.7, 0, 1, "a node with a smaller fraction of its program's columns gets a program of its own") \
  ROW(std::size_t, root_cut_rounds, 10, 0, 1000, "the most rounds of cuts at the root; later ones gain little") \
  ROW(std::size_t, cut_rounds, 2, 0, 1000, "the most at other nodes") \
  ROW(double, cut_rounds_ahead, 3, 0, 1000, "they go on while this many more like the last would prune the node") \
  ROW(bool, size_cuts, true, 0, 1, "round the most vertices that the program can hold down to a whole number") \
  ROW(bool, diving, true, 0, 1, "dive for a clique from the first, second, fourth, eighth node and so on") \
  /* The knapsack bound. */ \
  ROW(bool, knapsack, true, 0, 1, "let it have a share where there is a budget or a quota") \
  ROW(std::size_t, knapsack_vertices, 2000, 0, 2048, "the largest node, which takes 28 bytes for each ordered pair") \
  ROW(std::size_t, knapsack_rows, 2000, 0, 2047, "the most constraints, also for the tangent bound; both are proved in 128 bits") \
  ROW(double, knapsack_likely_density, 0.5, 0, 1, "it is likely to end the search of a denser graph") \
  ROW(double, knapsack_likely_roots, 1000, 0, 1e9, "within this many times its root's time") \
  ROW(std::size_t, knapsack_round_steps, 20, 1, 1000, "steps between two bounds, which costs about as much as they do") \
  ROW(std::size_t, knapsack_window, 2, 1, 1000, "the rounds over which progress is judged") \
  ROW(std::size_t, knapsack_root_window, 10, 1, 1000, "the same for a node without a warm start") \
  ROW(double, knapsack_stall, 0.3, 0, 1, "a node branches once that window closes less than this part of its gap") \
  ROW(double, knapsack_dual_step, 1, 1e-3, 1e3, "the multipliers' steps are this many times longer, and the variables' shorter") \
  ROW(double, knapsack_over_relaxation, 1.7, 0.1, 1.99, "the length of a step; any below 2 converges") \
  ROW(double, knapsack_gain_part, 0.1, 0, 1, "how much a gain counts beside an edge in the typical weight, which scales the steps") \
  ROW(double, knapsack_lower_weight, 0.5, 0, 100, "the weight of the products' lower limits in the step sizes, where that of their upper ones is 1") \
  ROW(double, knapsack_with_weight, 0.5, 0, 100, "the same for a constraint times a variable") \
  ROW(double, knapsack_without_weight, 0.2, 0, 100, "for a constraint times 1 less a variable") \
  ROW(double, knapsack_plain_weight, 0.05, 0, 100, "and for the constraint itself") \
  /* The tangent bound. */ \
  ROW(bool, tangent, true, 0, 1, "let it have a share where the edges weigh distances") \
  ROW(std::size_t, tangent_vertices, 10000, 0, 1e9, "a larger root stays on one rank") \
  ROW(double, tangent_likely_roots, 1000, 0, 1e9, "it mostly ends the search within this many times its root's time") \
  ROW(std::size_t, tangent_round_steps, 10, 1, 1000, "steps between two bounds, beside one for each point that is to be chosen") \
  ROW(std::size_t, tangent_window, 2, 1, 1000, "the rounds over which progress is judged") \
  ROW(double, tangent_stall, 0.05, 0, 1, "a node branches once that window closes less than this part of its gap") \
  ROW(double, tangent_penalty, 1, 1e-3, 1e3, "what it costs to break a constraint by one point, in typical distances") \
  /* The threshold ladder. */ \
  ROW(bool, ladder, true, 0, 1, "tighten the reported bound by searches with raised thresholds") \
  ROW(double, ladder_step, 0.25, 0.001, 0.9, "the largest part of the gap that one rung closes") \
  ROW(double, ladder_seconds, 0.02, 0, 1e9, "the time that counts as spent before the first rung") \
  ROW(double, ladder_growth, 1.5, 0.1, 100, "a rung should take this many times as long as all before it") \
  /* Branch and bound on a relaxation. */ \
  ROW(std::size_t, best_first_nodes, 32, 0, 1e6, "with more open nodes the search turns depth-first, which keeps them few") \
  ROW(std::size_t, warm_start_megabytes, 192, 0, 1e6, "what one thread may keep of its open nodes' multipliers") \
  ROW(double, rebound_fraction, 0.75, 0, 1, "a node that fixing leaves a smaller fraction of its candidates is bounded again before it branches") \
  ROW(std::size_t, gain_memory, 16, 1, 1e6, "the forecast follows the gains of about this many last branchings") \
  ROW(double, guessed_gain, 0.01, 1e-9, 1, "the fraction of the bound that a branching is taken to gain, until that is measured") \
  ROW(double, early_branching_nodes, 1.5, 1, 1e300, "while other workers are idle, a node that is likely to need more nodes is split before it is bounded") \
  ROW(bool, hand_over, true, 0, 1, "try small nodes by colouring first") \
  ROW(std::size_t, hand_over_vertices, 24, 0, 4096, "small at first; colouring ends any such node in about a millisecond") \
  ROW(double, hand_over_seconds, 1, 0, 1e9, "the longest attempt, since no thief can take a part of it") \
  ROW(double, hand_over_growth, 1.1, 1, 10, "after an easy attempt, nodes this many times as large count as small") \
  ROW(double, hand_over_shrink, 0.9, 0, 1, "after a failed one, only those up to this fraction of its size") \
  ROW(double, hand_over_drift, 0.2, 0, 100, "each node that the relaxation prunes raises that size by this much") \
  /* The semidefinite relaxation: rounds. */ \
  ROW(std::size_t, sdp_vertices, 4094, 0, 4094, "the largest node; its bound is proved in 128 bits") \
  ROW(std::size_t, sdp_whole_vertices, 1600, 0, 4096, "a larger node is cut into tiles, since one stage of its eigendecomposition would hold up a stop") \
  ROW(std::size_t, sdp_tile, 352, 1, 4096, "the side of a tile; smaller ones multiply more slowly, and larger ones waste more on the diagonal") \
  ROW(double, filter_resolution, 4, 1e-3, 1e3, "a tiled node tells the sign of an eigenvalue from this many typical ones on, over the steps so far") \
  ROW(double, sdp_likely_density, 0.9, 0, 1, "with signs or a size limit, its root is likely to end the search of a denser graph") \
  ROW(double, sdp_outstanding_ratio, 1.15, 0, 1e9, "its root is likely to end the search if the best clique is this many times as large as its bound on a random graph") \
  ROW(double, sdp_even_variance, 4, 0, 1e9, "and if the degrees vary at most this many times as much as a random graph's") \
  ROW(std::size_t, sdp_root_steps, 50, 0, 1e6, "about how many ADMM steps bring a root near its last bound") \
  ROW(std::size_t, sdp_first_steps, 2, 1, 1000, "its first estimate comes after this many, and so does each of a tiled node, whose steps cost far more") \
  ROW(std::size_t, sdp_round_steps, 6, 1, 1000, "steps between two estimates of the bound, each of which costs about one step") \
  ROW(std::size_t, sdp_node_rounds, 400, 1, 1e6, "the most rounds for one node") \
  ROW(std::size_t, sdp_window, 4, 1, 1000, "the rounds over which progress is judged; twice as many, or a third of all, far from the solution") \
  ROW(double, sdp_stall, 0.2, 0, 1, "a node branches once that window closes less than this part of its gap") \
  ROW(double, sdp_root_stall, 0.1, 0, 1, "the same for a node without a warm start, whose work all others inherit") \
  ROW(double, sdp_out_of_reach, 0.15, 0, 1e9, "or once its primal value stays this part of the gap above the threshold, so that no prune can come") \
  ROW(double, sdp_report_fraction, 0.1, 0, 1, "the first node's bound is certified, and so reported, whenever this part of its gap has closed") \
  ROW(std::size_t, sdp_runners_up, 16, 0, 4096, "the vertices by which a node's children may be split before they are bounded") \
  ROW(bool, sdp_fixing, true, 0, 1, "fix the vertices whose other setting would be pruned") \
  ROW(bool, sdp_rounding, true, 0, 1, "round the relaxed solution to cliques") \
  ROW(std::size_t, sdp_rounding_rounds, 4, 1, 1000, "after every so many rounds; it changes little in between") \
  /* The semidefinite relaxation: the ADMM. */ \
  ROW(double, admm_over_relaxation, 1.7, 0.1, 1.99, "the length of a step; any below 2 converges, and long ones faster") \
  ROW(double, admm_constant_scale, 0.5, 0.01, 100, "the constant's row is scaled by this times the root of the relaxed size, which balances it with the rest") \
  ROW(double, admm_rescale_ratio, 1.3, 1.01, 1e9, "a first node is scaled anew if its guess of that was off by this factor") \
  ROW(double, admm_penalty_ratio, 0.25, 0.001, 1000, "the penalty tends to this times the dual norm over the primal; under 1, since only the dual is certified") \
  ROW(double, admm_norm_damping, 0.2, 0, 1, "the power of that ratio that is applied in one round") \
  ROW(double, admm_move_damping, 0.5, 0, 1, "the same for the ratio of the two solutions' moves, which ends a slow drift of the primal") \
  ROW(double, admm_move_ratio, 1.3, 1, 1e9, "the most that this ratio counts; a penalty that follows it upward runs away") \
  ROW(double, admm_shift_step, 1.5, 1.01, 10, "the factor between the diagonal shifts that are tried for a Cholesky factor") \
  ROW(bool, subspace_iteration, true, 0, 1, "improve the last eigenvectors in place of a full decomposition") \
  ROW(double, subspace_fraction, 0.5, 0, 1, "where they are at most this fraction of all; more cost as much as the full one") \
  ROW(std::size_t, subspace_spares, 5, 1, 1000, "vectors beyond the positive ones, which catch eigenvalues that turn positive") \
  ROW(double, subspace_spare_fraction, 0.15, 0, 10, "and this fraction of the positive ones more") \
  ROW(double, subspace_steps, 30, 0, 1e6, "the most steps between two full decompositions") \
  ROW(double, subspace_error, 1, 0, 1e9, "runs grow while their error is under this many times a step's move, and shrink otherwise") \
  /* The semidefinite relaxation: cuts. */ \
  ROW(bool, triangle_cuts, true, 0, 1, "add violated triangle inequalities") \
  ROW(std::size_t, sdp_cut_rounds, 2, 1, 1000, "after every so many rounds, so that the last ones can settle") \
  ROW(double, cut_violation, 0.01, 0, 1, "less violated cuts cost more than they gain") \
  ROW(std::size_t, new_cuts_per_vertex, 10, 0, 1000, "the most that are added at once") \
  ROW(std::size_t, cuts_per_vertex, 100, 0, 1000, "the most that are kept; a sweep over more would outweigh the eigenvectors") \
  ROW(std::size_t, cut_vertices, 300, 0, 1000, "triangles are sought among this many, since the search is cubic")
// clang-format on

namespace mewc {

struct Tuning {
#define MEWC_FIELD(type, name, value, least, most, reason) type name = value;
  MEWC_TUNING_TABLE(MEWC_FIELD)
#undef MEWC_FIELD
};

inline constexpr Tuning kDefaultTuning{};

/// The defaults, with these changes. Throws InputError for an unknown name or a bad value.
Tuning tuning_with(const std::map<std::string, std::string>& changes);

}  // namespace mewc
