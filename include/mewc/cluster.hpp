#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "mewc/io.hpp"
#include "mewc/options.hpp"

namespace mewc {

class Communicator;

/// A launcher started several copies of the program that cannot reach each other.
class UnconnectedCopies : public InputError {
 public:
  UnconnectedCopies(const std::string& message, bool first) : InputError(message), first_(first) {}
  /// True in one of the copies, so that the message can be printed once.
  [[nodiscard]] bool is_first_copy() const { return first_; }

 private:
  bool first_;
};

/// The ranks that solve a problem together; see Controls::cluster. It serves one call at a time,
/// from the thread that made it.
///
/// Every rank makes the calls that take a function, in the same order. If the function throws on
/// any rank, the call throws on every rank, and an InputError or a Stopped keeps its type.
class Cluster {
 public:
  /// This process alone, without MPI.
  Cluster();
  /// All the ranks of the job if mpirun or srun started several, else this process alone. MPI is
  /// started only in the first case, and then ends with the Cluster. Throws UnconnectedCopies,
  /// unless MEWC_ALONE=1 in the environment says that each is to work alone.
  static Cluster launch();
  /// Whether launch() would make this process rank 0, found without starting MPI.
  static bool would_be_first();

  Cluster(Cluster&& other) noexcept;
  Cluster& operator=(Cluster&& other) noexcept;
  ~Cluster();

  [[nodiscard]] int rank() const;
  [[nodiscard]] int size() const;

  /// Calls `make` on rank 0 only, and gives every rank the result. The ranks of a machine hold one
  /// copy of a large graph between them; where they cannot, a warning is added.
  GraphFile share_graph(const std::function<GraphFile()>& make, const ShouldStop& should_stop = {});
  /// Gives what Problem's constructor would. If all ranks pass one objective and the graph that
  /// they shared last, only rank 0 does the work, and any changed graph is shared too.
  Problem share_problem(const Graph& graph, const Objective& objective = {},
                        const ShouldStop& should_stop = {});
  std::string share_text(const std::function<std::string()>& make);
  std::vector<Vertex> share_vertices(const std::function<std::vector<Vertex>()>& make);
  std::vector<LinearConstraint> share_constraints(
      const std::function<std::vector<LinearConstraint>()>& make);

  /// Calls `step` on every rank, and waits for all.
  void together(const std::function<void()>& step);

  /// Ends all ranks at once, for a failure that the others cannot know of.
  [[noreturn]] void abort(int exit_status);

 private:
  friend struct ClusterAccess;
  explicit Cluster(std::unique_ptr<Communicator> ranks);

  std::unique_ptr<Communicator> ranks_;
  std::weak_ptr<const std::byte> last_shared_;
};

/// For ReadOptions::threads: Options::threads of them, but no more than the processors that this
/// process may use. They start when first needed, and end with the last copy of the result.
LentThreads lend_threads(const Options& options = {});

}  // namespace mewc
