// Starts the ranks, hands over to a command, and turns any failure into one message and a status.
#include <chrono>
#include <new>
#include <thread>

#include "cli/commands/commands.hpp"
#include "cli/help/help.hpp"
#include "cli/options/arguments.hpp"
#include "cli/output/text.hpp"
#include "cli/signals.hpp"

namespace mewc::cli {
namespace {

int print_and_succeed(const std::string& text) {
  write_output(text);
  return kExitOrderly;
}

int dispatch(const Request& request, Cluster& cluster) {
  Console console(request.quiet || cluster.rank() != 0);
  const Session session{request, cluster, console};
  const bool searches = (request.command & (kSolve | kEnumerate)) != 0;
  if (!session.is_root() && (!searches || request.help || request.version)) return kExitOrderly;
  if (request.version) return print_and_succeed("mewc-par " MEWC_VERSION "\n");
  if (request.help) return print_and_succeed(command_help(request.command));
  switch (request.command) {
    case kSolve:
      return solve_command(session);
    case kEnumerate:
      return enumerate_command(session);
    case kVerify:
      return verify_command(session);
    case kInfo:
      return info_command(session);
    case kConvert:
      return convert_command(session);
    case kGenerate:
      return generate_command(session);
    case kHelp:
      break;
  }
  return print_and_succeed(topic_help(request.operands.empty() ? "solve" : request.operands[0]));
}

/// The other ranks may not know of this failure, so the job is ended by force.
int fail(Cluster& cluster, const char* message) {
  // If rank 0 has failed too, it ends the job meanwhile, and its message is the only one.
  if (cluster.rank() != 0) std::this_thread::sleep_for(std::chrono::seconds(2));
  print_error(message);
  if (cluster.size() > 1) cluster.abort(kExitFailure);
  return kExitFailure;
}

int run(int argc, char** argv, Cluster cluster) {
  try {
    const int status = dispatch(parse_arguments(argc, argv), cluster);
    flush_output();
    return status;
  } catch (const InputError& error) {
    // Every rank that is still at work gets this one.
    if (cluster.rank() == 0) print_error(error.what());
    return kExitBadInput;
  } catch (const std::bad_alloc&) {
    return fail(cluster, "out of memory; use fewer threads or ranks on each node");
  } catch (const std::exception& error) {
    return fail(cluster, error.what());
  }
}

}  // namespace
}  // namespace mewc::cli

int main(int argc, char** argv) {
  using namespace mewc::cli;
  catch_scheduler_signal();
  try {
    return run(argc, argv, mewc::Cluster::launch());
  } catch (const mewc::UnconnectedCopies& error) {
    if (error.is_first_copy()) print_error(error.what());
    return kExitBadInput;
  } catch (const std::exception& error) {
    print_error(error.what());
    return kExitFailure;
  }
}
