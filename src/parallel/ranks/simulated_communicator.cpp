#include "parallel/ranks/simulated_communicator.hpp"

#include <simgrid/actor.h>
#include <simgrid/engine.h>
#include <simgrid/host.h>

#include <algorithm>
#include <ctime>
#include <utility>

namespace mewc {
namespace {

// Assumed costs of real calls.
constexpr double kSendSeconds = 0.5e-6;
constexpr double kPollSeconds = 0.5e-6;
constexpr double kYieldSeconds = 10e-6;
/// Linux lets a sleeper oversleep by this much.
constexpr double kTimerSlack = 50e-6;

double processor_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// This clock takes a system call, where a real rank's takes a few nanoseconds.
double cost_of_reading_clock() {
  double least = 1;
  for (int i = 0; i < 16; ++i) {
    const double start = processor_time();
    least = std::min(least, processor_time() - start);
  }
  return least;
}

double real_length_of_sleep(double seconds) {
  return seconds < RealCommunicator::kShortestSleep ? kYieldSeconds : seconds + kTimerSlack;
}

}  // namespace

SimulatedCommunicator::SimulatedCommunicator() : clock_cost_(cost_of_reading_clock()) { resume(); }

std::string SimulatedCommunicator::host_name() const { return sg_host_self_get_name(); }

double SimulatedCommunicator::now() const {
  const double last_read = std::exchange(last_read_, processor_time());
  seconds_owed_ += std::max(0.0, last_read_ - last_read - clock_cost_);
  return simgrid_get_clock() + seconds_owed_;
}

void SimulatedCommunicator::catch_up(double call_seconds) {
  sg_actor_sleep_for(now() + call_seconds - simgrid_get_clock());
}

void SimulatedCommunicator::resume() {
  seconds_owed_ = 0;
  last_read_ = processor_time();
}

auto SimulatedCommunicator::collective(auto call) {
  catch_up(kSendSeconds);
  const double start = simgrid_get_clock();
  auto result = call();
  resume();
  // A real rank notices the end of the call only when it wakes.
  seconds_owed_ = real_length_of_sleep(pause_after(simgrid_get_clock() - start)) / 2;
  return result;
}

void SimulatedCommunicator::sleep(double seconds) {
  seconds_owed_ += real_length_of_sleep(seconds);
}

void SimulatedCommunicator::send(int destination, int tag, Bytes body) {
  catch_up(kSendSeconds);
  mpi_.send(destination, tag, std::move(body));
  resume();
}

std::optional<Message> SimulatedCommunicator::try_receive() {
  catch_up(kPollSeconds);
  std::optional<Message> message = mpi_.try_receive();
  resume();
  return message;
}

void SimulatedCommunicator::broadcast(std::span<std::byte> data) {
  collective([&] {
    mpi_.broadcast(data);
    return data;
  });
}

void SimulatedCommunicator::multicast(std::byte* data, std::size_t size,
                                      std::span<const int> members) {
  collective([&] {
    mpi_.multicast(data, size, members);
    return data;
  });
}

std::int64_t SimulatedCommunicator::sum(std::int64_t mine) {
  return collective([&] { return mpi_.sum(mine); });
}

std::vector<Bytes> SimulatedCommunicator::all_gather(const Bytes& mine) {
  return collective([&] { return mpi_.all_gather(mine); });
}

std::vector<Bytes> SimulatedCommunicator::gather(const Bytes& mine) {
  return collective([&] { return mpi_.gather(mine); });
}

}  // namespace mewc
